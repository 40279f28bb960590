using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;

namespace MarbleTests;

/// <summary>The view model under test. It searches once typing pauses, and drops the answer to a query that has been replaced.</summary>
public sealed class SearchBox : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    private readonly Subject<string> _text = new();

    public SearchBox(Func<string, IObservable<string[]>> search, IScheduler scheduler) => Results = _text
        .DistinctUntilChanged()
        .Select(text => text.Length < 2
            ? Observable.Return<string[]>([])
            : Observable.Timer(Pause, scheduler).SelectMany(_ => search(text)).Catch((IOException _) => Observable.Return<string[]>([])))
        .Switch();

    public IObservable<string[]> Results { get; }

    public void Type(string text) => _text.OnNext(text);

    public void Dispose() => _text.Dispose();
}
