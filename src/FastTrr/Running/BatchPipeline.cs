using System.Collections.Concurrent;
using FastTrr.Estimation;
using FastTrr.Results;
using FastTrr.Statistics;
using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>
/// Samples a part's remaining blocks on many threads. A thread claims a batch of blocks with one atomic
/// increment and fills an accumulator of its own. The batches come out in index order, so the totals do not
/// depend on the thread count, and at any moment they cover a gapless range that a checkpoint can name.
/// </summary>
internal sealed class BatchPipeline : IDisposable
{
    /// <summary>The batches that a thread may be ahead of the totals, so that a slow one holds up no other.</summary>
    public const int AccumulatorsPerThread = 4;

    private readonly EstimationPlan plan;
    private readonly RunPart part;
    private readonly CancellationTokenSource stop;
    private readonly Task[] workers;

    /// <summary>A thread takes one of these before it claims a batch, which bounds how far any runs ahead.</summary>
    private readonly SemaphoreSlim room;
    private readonly ConcurrentQueue<Welford> spare = new();

    /// <summary>A ring of the batches that wait for their turn, by index.</summary>
    private readonly Welford?[] finished;
    private readonly AutoResetEvent arrived = new(false);
    private long claimed;
    private long delivered;

    public BatchPipeline(
        EstimationPlan plan,
        RunPart part,
        Func<IBlockSampler> createSampler,
        int threads,
        CancellationToken cancellation)
    {
        this.plan = plan;
        this.part = part;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        finished = new Welford?[AccumulatorsPerThread * threads];
        room = new SemaphoreSlim(finished.Length);
        workers = [.. Enumerable.Range(0, threads).Select(_ => StartThread(() => Work(createSampler())))];
    }

    /// <summary>
    /// Adds the next batch to the totals and returns its number of blocks, or 0 if it is not ready in time.
    /// </summary>
    public long TryDeliver(Welford totals, TimeSpan patience)
    {
        ref var slot = ref finished[delivered % finished.Length];
        if (Volatile.Read(ref slot) is null)
        {
            arrived.WaitOne(patience);
        }

        if (Interlocked.Exchange(ref slot, null) is not { } batch)
        {
            RethrowFailure();
            return 0;
        }

        long blocks = batch.Blocks;
        totals.Merge(batch);
        delivered++;
        spare.Enqueue(batch);
        room.Release();
        return blocks;
    }

    public void Dispose()
    {
        stop.Cancel();
        Task.WhenAll(workers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        stop.Dispose();
        room.Dispose();
        arrived.Dispose();
    }

    private Task StartThread(Action work) =>
        Task.Factory.StartNew(work, stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void RethrowFailure() => Array.Find(workers, worker => worker.IsFaulted)?.GetAwaiter().GetResult();

    private void Work(IBlockSampler sampler)
    {
        var averages = new BlockAverages(plan);
        double[] values = new double[plan.Length];
        while (true)
        {
            room.Wait(stop.Token);
            long index = Interlocked.Increment(ref claimed) - 1;
            long firstBlock = part.NextBlock + index * part.BatchBlocks;
            long endBlock = Math.Min(firstBlock + part.BatchBlocks, part.EndBlock);
            if (firstBlock >= endBlock)
            {
                return;
            }

            var batch = EmptyAccumulator();
            for (long block = firstBlock; block < endBlock; block++)
            {
                sampler.Sample(block, part.SizeOf(block), averages, stop.Token);
                plan.Evaluate(averages, values);
                batch.Add(values, part.SizeOf(block));
            }

            RefuseOverflow(batch);
            Volatile.Write(ref finished[index % finished.Length], batch);
            arrived.Set();
        }
    }

    private Welford EmptyAccumulator()
    {
        if (!spare.TryDequeue(out var used))
        {
            return plan.CreateAccumulator();
        }

        used.Clear();
        return used;
    }

    private void RefuseOverflow(Welford batch)
    {
        if (!batch.IsFinite)
        {
            throw InputException.At(
                "run.order",
                $"S′ to the power {plan.Order} overflows on these paths; lower the order or shorten the run");
        }
    }
}
