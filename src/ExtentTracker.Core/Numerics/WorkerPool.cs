using System.Runtime.ExceptionServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>Work that comes in independent parts, so that the result is the same whoever does which.</summary>
internal interface IPartedWork
{
    /// <param name="part">Which part to do.</param>
    /// <param name="worker">Who does it, from 0 to the pool's size: an index for scratch space.</param>
    void Do(int part, int worker);
}

/// <summary>
/// Shares work between the calling thread and threads of the pool, without allocating. The caller never waits for a thread
/// that has not started, so a busy pool costs nothing.
/// </summary>
internal sealed class WorkerPool
{
    private readonly Worker[] _workers;
    private IPartedWork? _work;
    private Exception? _failure;
    private bool _isAwake;
    private int _unclaimed, _unfinished, _first, _last;

    public WorkerPool(int threads) => _workers = [.. Enumerable.Range(1, threads - 1).Select(worker => new Worker(this, worker))];

    public int Size => _workers.Length + 1;

    /// <summary>Wakes the other threads ahead of their work, since waking is slow, and keeps them spinning until <see cref="Park"/>.</summary>
    public void Wake()
    {
        Volatile.Write(ref _isAwake, true);
        Array.ForEach(_workers, static worker => worker.Call());
    }

    /// <summary>Lets the other threads go back to the pool.</summary>
    public void Park() => Volatile.Write(ref _isAwake, false);

    /// <summary>The caller takes parts from the first on, the others from the last back. So from run to run a part tends to stay in one core's cache.</summary>
    public void Run(IPartedWork work, int parts)
    {
        (_work, _unfinished, _failure, _first, _last) = (work, parts, null, 0, parts);
        Volatile.Write(ref _unclaimed, parts);
        Wake();
        Work(0);
        for (var spin = default(SpinWait); Volatile.Read(ref _unfinished) > 0;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }
    }

    private void Work(int worker)
    {
        while (Volatile.Read(ref _unclaimed) is > 0 and var left)
        {
            if (Interlocked.CompareExchange(ref _unclaimed, left - 1, left) == left)
            {
                try
                {
                    _work?.Do(worker == 0 ? _first++ : Interlocked.Decrement(ref _last), worker);
                }
                catch (Exception failure)
                {
                    // It is the caller's to handle; on a pool thread it would end the process.
                    _failure = failure;
                }

                Interlocked.Decrement(ref _unfinished);
            }
        }
    }

    private sealed class Worker(WorkerPool pool, int index) : IThreadPoolWorkItem
    {
        /// <summary>Some milliseconds, after which a worker that was never parked leaves by itself.</summary>
        private const int MostIdleSpins = 20_000;

        private int _called;

        public void Call()
        {
            if (Interlocked.Exchange(ref _called, 1) == 0)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        public void Execute()
        {
            for (var idle = 0; idle < MostIdleSpins && Volatile.Read(ref pool._isAwake); idle++)
            {
                pool.Work(index);
                Thread.SpinWait(8);
            }

            Volatile.Write(ref _called, 0);
        }
    }
}
