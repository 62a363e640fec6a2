using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Cluster;

/// <summary>The loop of a process that runs for months: no fault ends it, and a lasting one is logged once.</summary>
internal static class Routine
{
    public static Thread Start(string name, TimeSpan interval, Database database, Action step)
    {
        var thread = new Thread(() => Repeat(name, interval, database, step)) { IsBackground = true, Name = name };
        thread.Start();
        return thread;
    }

    private static void Repeat(string name, TimeSpan interval, Database database, Action step)
    {
        string? told = null;
        do
        {
            try
            {
                step();
                if (told is not null)
                {
                    database.Log($"{name} works again.");
                }

                told = null;
            }
            catch (Exception error)
            {
                if (error.Message != told && !database.Stop.IsCancellationRequested)
                {
                    database.Log($"{name} is held up. {Faults.Describe(error)}");
                }

                told = error.Message;
            }
        } while (!database.Stop.WaitHandle.WaitOne(interval));
    }
}
