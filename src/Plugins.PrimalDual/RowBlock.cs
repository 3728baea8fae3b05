using System.Numerics;
using System.Runtime.InteropServices;

namespace EdpPlatform.Plugins.PrimalDual;

/// <summary>
/// As many consecutive rows as the processor takes at once, with the arithmetic of a single number. An equation that is written for any
/// kind of number thus serves both the blocks and the rows left over, with the same bits.
/// </summary>
internal readonly struct RowBlock(Vector<double> values) :
    IAdditionOperators<RowBlock, RowBlock, RowBlock>,
    ISubtractionOperators<RowBlock, RowBlock, RowBlock>,
    IMultiplyOperators<RowBlock, double, RowBlock>
{
    private readonly Vector<double> _values = values;

    public static RowBlock operator +(RowBlock left, RowBlock right) => new(left._values + right._values);

    public static RowBlock operator -(RowBlock left, RowBlock right) => new(left._values - right._values);

    public static RowBlock operator *(RowBlock block, double factor) => new(block._values * factor);

    /// <summary>How many of some rows fill whole blocks.</summary>
    public static int RowsInBlocks(int rows) => rows - rows % Vector<double>.Count;

    /// <summary>The same memory, as blocks or as single rows.</summary>
    public static Span<T> View<T>(Span<double> rows)
        where T : struct => MemoryMarshal.Cast<double, T>(rows);

    /// <inheritdoc cref="View{T}(Span{double})"/>
    public static ReadOnlySpan<T> View<T>(ReadOnlySpan<double> rows)
        where T : struct => MemoryMarshal.Cast<double, T>(rows);
}
