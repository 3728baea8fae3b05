using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>A rectangle of numbers within an array, row by row. Rows are padded to full vectors, and the padding may be written.</summary>
internal readonly record struct Block(double[] Values, int Offset, int Rows, int Columns, int Stride)
{
    /// <summary>A product with fewer multiplications than this is not worth sharing with another core.</summary>
    private const long LeastSharedWork = 400_000;

    /// <summary>A product goes in tiles of this many rows and vectors, whose twelve sums stay in the processor's registers.</summary>
    private const int TileRows = 4;

    private const int TileVectors = 3;

    private static int TileColumns => TileVectors * Vector<double>.Count;

    public Span<double> this[int row] => Values.AsSpan(Offset + row * Stride, Columns);

    public static int Padded(int columns) => Lanes.Count(columns) * Vector<double>.Count;

    /// <summary>A block at the start of a buffer, which grows if it must. It holds whatever the buffer did.</summary>
    public static Block In(ref double[] buffer, int rows, int columns)
    {
        if (buffer.Length < rows * Padded(columns))
        {
            buffer = new double[rows * Padded(columns)];
        }

        return new Block(buffer, Offset: 0, rows, columns, Padded(columns));
    }

    public Block Part(int firstRow, int rows, int firstColumn, int columns) =>
        new(Values, Offset + firstRow * Stride + firstColumn, rows, columns, Stride);

    public void Clear() => Values.AsSpan(Offset, Rows * Stride).Clear();

    /// <summary>
    /// Adds sign · Aᵀ·B. Each entry is summed in one order, so the result is the same on any number of cores. With
    /// <paramref name="upperOnly"/>, entries below the diagonal may or may not be updated.
    /// </summary>
    public void AddProduct(double sign, Block a, Block b, bool upperOnly = false)
    {
        var panels = (Columns + TileColumns - 1) / TileColumns;
        if ((long)Rows * Columns * a.Rows >= LeastSharedWork)
        {
            AddPanelsOnAllCores(panels, sign, a, b, upperOnly);
            return;
        }

        for (var panel = 0; panel < panels; panel++)
        {
            AddPanel(panel, sign, a, b, upperOnly);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref double target, int vector, Vector<double> sum)
    {
        var place = (nuint)(vector * Vector<double>.Count);
        (Vector.LoadUnsafe(ref target, place) + sum).StoreUnsafe(ref target, place);
    }

    private void AddPanelsOnAllCores(int panels, double sign, Block a, Block b, bool upperOnly)
    {
        var target = this;
        Cores.Share(panels, panel => target.AddPanel(panels - 1 - panel, sign, a, b, upperOnly));
    }

    private void AddPanel(int panel, double sign, in Block a, in Block b, bool upperOnly)
    {
        var column = panel * TileColumns;
        var width = Math.Min(TileColumns, Padded(Columns) - column);
        var rows = upperOnly ? Math.Min(Rows, column + width) : Rows;
        var row = 0;
        for (; width == TileColumns && a.Rows > 0 && row + TileRows <= rows; row += TileRows)
        {
            AddTile(row, column, sign, a, b);
        }

        for (; row < rows; row++)
        {
            for (var start = column; start < column + width; start += Vector<double>.Count)
            {
                AddVector(row, start, sign, a, b);
            }
        }
    }

    private void AddVector(int row, int column, double sign, in Block a, in Block b)
    {
        var sum = new Vector<double>(Values, Offset + row * Stride + column);
        for (var k = 0; k < a.Rows; k++)
        {
            var factor = new Vector<double>(sign * a.Values[a.Offset + k * a.Stride + row]);
            sum = Lanes.MultiplyAdd(factor, new Vector<double>(b.Values, b.Offset + k * b.Stride + column), sum);
        }

        sum.CopyTo(Values, Offset + row * Stride + column);
    }

    // Nearly all the time of a congested day is spent here. The three spans check the bounds once, for the whole tile.
    private void AddTile(int row, int column, double sign, in Block a, in Block b)
    {
        ref var left = ref MemoryMarshal.GetReference(a.Values.AsSpan(a.Offset + row, (a.Rows - 1) * a.Stride + TileRows));
        ref var right = ref MemoryMarshal.GetReference(b.Values.AsSpan(b.Offset + column, (a.Rows - 1) * b.Stride + TileColumns));
        var target = Values.AsSpan(Offset + row * Stride + column, (TileRows - 1) * Stride + TileColumns);
        var (leftStride, rightStride, lanes) = ((nuint)a.Stride, (nuint)b.Stride, (nuint)Vector<double>.Count);
        Vector<double> s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        Vector<double> s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (nuint leftAt = 0, rightAt = 0, end = (nuint)a.Rows * leftStride; leftAt < end; leftAt += leftStride, rightAt += rightStride)
        {
            var b0 = Vector.LoadUnsafe(ref right, rightAt);
            var b1 = Vector.LoadUnsafe(ref right, rightAt + lanes);
            var b2 = Vector.LoadUnsafe(ref right, rightAt + 2 * lanes);
            var factor = new Vector<double>(Unsafe.Add(ref left, leftAt));
            s00 = Lanes.MultiplyAdd(factor, b0, s00);
            s01 = Lanes.MultiplyAdd(factor, b1, s01);
            s02 = Lanes.MultiplyAdd(factor, b2, s02);
            factor = new Vector<double>(Unsafe.Add(ref left, leftAt + 1));
            s10 = Lanes.MultiplyAdd(factor, b0, s10);
            s11 = Lanes.MultiplyAdd(factor, b1, s11);
            s12 = Lanes.MultiplyAdd(factor, b2, s12);
            factor = new Vector<double>(Unsafe.Add(ref left, leftAt + 2));
            s20 = Lanes.MultiplyAdd(factor, b0, s20);
            s21 = Lanes.MultiplyAdd(factor, b1, s21);
            s22 = Lanes.MultiplyAdd(factor, b2, s22);
            factor = new Vector<double>(Unsafe.Add(ref left, leftAt + 3));
            s30 = Lanes.MultiplyAdd(factor, b0, s30);
            s31 = Lanes.MultiplyAdd(factor, b1, s31);
            s32 = Lanes.MultiplyAdd(factor, b2, s32);
        }

        AddRow(ref target[0], sign, s00, s01, s02);
        AddRow(ref target[Stride], sign, s10, s11, s12);
        AddRow(ref target[2 * Stride], sign, s20, s21, s22);
        AddRow(ref target[3 * Stride], sign, s30, s31, s32);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void AddRow(ref double target, double sign, Vector<double> first, Vector<double> second, Vector<double> third)
        {
            Add(ref target, 0, first * sign);
            Add(ref target, 1, second * sign);
            Add(ref target, 2, third * sign);
        }
    }
}
