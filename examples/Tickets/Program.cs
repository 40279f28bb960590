// A box office that holds a seat for a quarter of an hour. It knows nothing of clocks or tests.
using Tickets;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSingleton<Reservations>().AddHostedService<ReservationSweeper>();

var app = builder.Build();
app.MapPost("/seats/{seat}", (string seat, Reservations reservations) => reservations.TryHold(seat) ? Results.Ok() : Results.Conflict());
app.Run();
