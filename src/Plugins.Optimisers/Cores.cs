using System.Runtime.ExceptionServices;

namespace EdpPlatform.Plugins;

/// <summary>Shares out work whose parts do not touch each other.</summary>
internal static class Cores
{
    /// <summary>Does each part once, on whichever core is free. What a part throws is thrown as it is.</summary>
    public static void Share(int parts, Action<int> work)
    {
        if (parts == 1)
        {
            work(0);
            return;
        }

        try
        {
            Parallel.For(0, parts, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
