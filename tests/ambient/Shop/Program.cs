using System.Globalization;
using Microsoft.AspNetCore.RateLimiting;

if (args is ["--year"])
{
    Console.WriteLine(DateTime.UtcNow.Year);
    return;
}

var builder = WebApplication.CreateBuilder(args);
builder.Logging.ClearProviders();
builder.Services.AddRequestTimeouts().AddOutputCache().AddRateLimiter(limiter => limiter.AddFixedWindowLimiter(
    "two a minute", window => (window.PermitLimit, window.QueueLimit, window.Window) = (2, 1, TimeSpan.FromMinutes(1))));
if (builder.Configuration["WarmUp"] is { } warmUp)
    await Task.Delay(TimeSpan.Parse(warmUp, CultureInfo.InvariantCulture));

var app = builder.Build();
app.UseRequestTimeouts().UseRateLimiter().UseOutputCache();
app.MapGet("/slow/{seconds}", (int seconds, CancellationToken token) => Task.Delay(TimeSpan.FromSeconds(seconds), token))
    .WithRequestTimeout(TimeSpan.FromSeconds(30));
app.MapGet("/cached", Now).CacheOutput(policy => policy.Expire(TimeSpan.FromMinutes(10)));
app.MapGet("/limited", Now).RequireRateLimiting("two a minute");
app.MapGet("/session", (HttpContext http) =>
{
    if (!http.Request.Cookies.ContainsKey("since"))
        http.Response.Cookies.Append("since", "1", new() { Expires = DateTimeOffset.UtcNow.AddHours(1) });
    return http.Request.Cookies.Count;
});
if (app.Configuration["Migration"] is { } migration)
    await Task.Delay(TimeSpan.Parse(migration, CultureInfo.InvariantCulture));
app.Run();

static string Now() => DateTime.UtcNow.ToString("HH:mm:ss", CultureInfo.InvariantCulture);

public partial class Program;
