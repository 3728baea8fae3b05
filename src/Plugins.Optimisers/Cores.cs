using System.Runtime.ExceptionServices;

namespace EdpPlatform.Plugins;

/// <summary>Shares out work whose parts do not touch each other.</summary>
internal static class Cores
{
    /// <summary>It follows a solve into its kernels and onto their threads, so runs side by side each keep their own.</summary>
    private static readonly AsyncLocal<int?> MostThreads = new();

    /// <summary>Does some work, within which <see cref="Share"/> keeps at most so many threads busy.</summary>
    public static T Using<T>(int threads, Func<T> work)
    {
        var before = MostThreads.Value;
        MostThreads.Value = threads;
        try
        {
            return work();
        }
        finally
        {
            MostThreads.Value = before;
        }
    }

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
            Parallel.For(0, parts, new() { MaxDegreeOfParallelism = MostThreads.Value ?? Environment.ProcessorCount }, work);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
