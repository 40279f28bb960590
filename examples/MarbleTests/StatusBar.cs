using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;

namespace MarbleTests;

/// <summary>A view model that shows the latest message, and clears it once it has stood for three seconds.</summary>
public sealed class StatusBar : IDisposable
{
    public static readonly TimeSpan Stay = TimeSpan.FromSeconds(3);

    private readonly BehaviorSubject<string> _text = new("");
    private readonly SerialDisposable _clearing = new();
    private readonly IDisposable _listening;

    public StatusBar(IObservable<string> messages, IScheduler scheduler) => _listening = messages
        .Catch(Observable.Return("offline"))
        .Subscribe(message =>
        {
            _text.OnNext(message);
            _clearing.Disposable = scheduler.Schedule(Stay, () => _text.OnNext(""));
        });

    public IObservable<string> Text => _text.DistinctUntilChanged();

    public void Dispose()
    {
        _listening.Dispose();
        _clearing.Dispose();
    }
}
