using System.Collections.Concurrent;

namespace Legacy;

/// <summary>Sends mail in batches from a thread of its own. It knows nothing of clocks or tests.</summary>
public sealed class MailSpooler : IDisposable
{
    private const int FullBatch = 3;

    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(5);

    private readonly BlockingCollection<string> _outbox = [];
    private readonly Func<IReadOnlyList<string>, bool> _trySend;
    private readonly object _gate = new();
    private readonly Thread _sender;
    private int _sent;

    public MailSpooler(Func<IReadOnlyList<string>, bool> trySend)
    {
        _trySend = trySend;
        _sender = new Thread(SendAll);
        _sender.Start();
    }

    /// <summary>How many mails have gone out. It waits for a batch that is on its way.</summary>
    public int Sent
    {
        get
        {
            lock (_gate)
                return _sent;
        }
    }

    public void Post(string mail) => _outbox.Add(mail);

    /// <summary>Sends what is left, and stops.</summary>
    public void Dispose()
    {
        _outbox.CompleteAdding();
        _sender.Join();
        _outbox.Dispose();
    }

    private void SendAll()
    {
        foreach (var first in _outbox.GetConsumingEnumerable())
        {
            List<string> batch = [first];
            while (batch.Count < FullBatch && _outbox.TryTake(out var next, Linger))
                batch.Add(next);
            lock (_gate)
            {
                while (!_trySend(batch))
                    Thread.Sleep(RetryAfter);
                _sent += batch.Count;
            }
        }
    }
}
