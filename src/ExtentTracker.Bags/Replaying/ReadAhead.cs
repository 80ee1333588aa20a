using System.Runtime.ExceptionServices;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Reads and decompresses on a second thread, a little ahead of the consumer. The messages and their order stay as they are.</summary>
internal sealed class ReadAhead : IDisposable
{
    // One batch is consumed while the other is filled. A batch is one large cloud, or enough small messages to be worth a hand-over.
    private const int Batches = 2;
    private const int BatchBytes = 256 * 1024;
    private const int BatchMessages = 256;

    private readonly MessageBlock[] _batches = [.. Enumerable.Range(0, Batches).Select(_ => new MessageBlock())];
    private readonly SemaphoreSlim _empty = new(Batches);
    private readonly SemaphoreSlim _filled = new(0);
    private readonly Thread _thread;
    private ExceptionDispatchInfo? _failure;
    private long _allocated;
    private long _lastBatch = -1;
    private volatile bool _isStopping;

    public ReadAhead(IEnumerable<BagMessage> source)
    {
        _thread = new Thread(() => Fill(source)) { Name = "bag reader", IsBackground = true };
        _thread.Start();
    }

    /// <summary>What the second thread has allocated so far.</summary>
    public long AllocatedBytes => Volatile.Read(ref _allocated);

    /// <summary>Can be gone through once. A failure of the source is thrown here, after the messages that came before it.</summary>
    public IEnumerable<BagMessage> Messages()
    {
        for (var number = 0L; ; number++)
        {
            _filled.Wait();
            var batch = _batches[number % Batches];
            for (var i = 0; i < batch.Count; i++)
            {
                yield return batch[i];
            }

            if (number == Volatile.Read(ref _lastBatch))
            {
                _failure?.Throw();
                yield break;
            }

            _empty.Release();
        }
    }

    public void Dispose()
    {
        _isStopping = true;
        _empty.Release();
        _thread.Join();
        _empty.Dispose();
        _filled.Dispose();
    }

    private void Fill(IEnumerable<BagMessage> source)
    {
        var number = 0L;
        _empty.Wait();
        try
        {
            foreach (var message in source)
            {
                var batch = _batches[number % Batches];
                batch.Append(message.Topic, message.LogTime, message.Data.Span);
                if (batch.Appended >= BatchBytes || batch.Count == BatchMessages)
                {
                    Volatile.Write(ref _allocated, GC.GetAllocatedBytesForCurrentThread());
                    _filled.Release();
                    _empty.Wait();
                    if (_isStopping)
                    {
                        return;
                    }

                    _batches[++number % Batches].Clear();
                }
            }
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        Volatile.Write(ref _lastBatch, number);
        _filled.Release();
    }
}
