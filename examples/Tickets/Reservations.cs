using System.Collections.Concurrent;

namespace Tickets;

/// <summary>The seats that are held, each with the time at which it was taken.</summary>
public sealed class Reservations
{
    private readonly ConcurrentDictionary<string, DateTime> _held = [];

    public bool TryHold(string seat) => _held.TryAdd(seat, DateTime.UtcNow);

    public void ReleaseOlderThan(TimeSpan age)
    {
        foreach (var reservation in _held.Where(reservation => DateTime.UtcNow - reservation.Value >= age))
            _held.TryRemove(reservation);
    }
}

/// <summary>Frees the seats that were not paid for, once a minute.</summary>
public sealed class ReservationSweeper(Reservations reservations) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
            reservations.ReleaseOlderThan(TimeSpan.FromMinutes(15));
    }
}
