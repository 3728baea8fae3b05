using CsCheck;

namespace EdpPlatform.GridData.Tests;

public class ProfileMutationTests : ProfileTestBase
{
    private static readonly string[] Files =
    [
        "hour;mw\n1;1.234,5\n2;2\n",
        "time,mw\n2026-11-01T00:00-04:00,1\n2026-11-01T01:00-04:00,2\n",
        "Load\ntime,mw\n10/31/2026 11:00 PM,1\n11/1/2026 12:00 AM,\"2\"\n1 Nov 2026 1:00 AM,3\n",
        "Year,Month,Day,Period,mw\n2026,10,31,24,1\n2026,11,1,1,2\n2026,11,1,2,3\n",
        "date,HE,mw\n2026-10-31,24,1\n2026-11-01,1,2\n2026-11-01,2,3\n",
        "Time (CET/CEST),mw\n01.11.2026 05:00 - 01.11.2026 06:00,1\n01.11.2026 06:00 - 01.11.2026 07:00,2\n",
        "# time in UTC\ntime,local,tz,mw\n2026-11-01 04:00,2026-11-01 00:00,EDT,1\n2026-11-01 05:00,2026-11-01 01:00,EDT,2\n",
        "date,hour,interval,DSTFlag,mw\n2026-11-01,1,1,N,1\n2026-11-01,1,2,N,\n2026-11-01,2,1,N,2\n2026-11-01,2,2,N,\n",
        "H,date,hour,mw\nD,2026-11-01,0時,1\nD,,1時,2\nT,2\nH,day,price\nD,20261101,9\n",
        "Date: 2026-10-31\ntime,a,,b,\n,x,y,x,mw\n23:00,1,1,1,9\n2026-11-01\n00:00,1,1,1,1\n01:00,1,1,1,2\n",
        "x,year,y,mw\n261101,2026,11,1\n261101,2026,11,2\n",
    ];

    private static readonly string[] Insertions =
    [
        "", "\n", ",", ";", "\t", "\"", ".", ":", "-", "/", " ", "#", "0", "1", "9", "24", "9999", "e308",
        "Z", "mw", "sep=", " EST", "(CET)", "X", "\u0663", "\uFFFE", "\0",
    ];

    [Fact]
    public void A_damaged_file_gives_values_or_a_message_that_names_it()
    {
        var edits = Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 4], Pick(Insertions)).Array[1, 4];
        var cases = Gen.Select(Pick(Files), edits, Gen.Bool, Gen.Bool);

        // Sample seeds only its first case, so the cases are drawn from one seeded source.
        var random = new PCG(1, 2026);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (text, changes, isDated, marksEnd) = cases.Generate(random, null, out _);
            foreach (var (place, removed, inserted) in changes)
            {
                var at = place % (text.Length + 1);
                text = text.Remove(at, Math.Min(removed, text.Length - at)).Insert(at, inserted);
            }

            var window = isDated ? Dated(2, 60, "America/New_York", 11, 1) : Undated(2);
            var request = Mw with { Mark = marksEnd ? StampMark.End : null };
            var error = Record.Exception(() => Assert.Equal(2, Read(text, window, request).Count(double.IsFinite)));
            var isClear = error is InputException && error.Message.Contains("load.csv", StringComparison.Ordinal);
            Assert.True(error is null || isClear, $"{text}\n{error}");
        }
    }

    private static Gen<string> Pick(string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
}
