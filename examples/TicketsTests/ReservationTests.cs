using System.Net;
using Microsoft.AspNetCore.Mvc.Testing;
using VirtualClock;

[assembly: VirtualTime]

namespace Tickets.Tests;

public class ReservationTests
{
    private WebApplicationFactory<Program> _factory;

    [OneTimeSetUp]
    public void StartBoxOffice() => _factory = new();

    [OneTimeTearDown]
    public void StopBoxOffice() => _factory.Dispose();

    [TestCase("A1")]
    [TestCase("A2")]
    public async Task A_seat_is_free_again_after_a_quarter_of_an_hour(string seat)
    {
        using var client = _factory.CreateClient();
        async Task<HttpStatusCode> Hold() => (await client.PostAsync(new Uri($"/seats/{seat}", UriKind.Relative), null)).StatusCode;
        (await Hold()).ShouldBe(HttpStatusCode.OK);

        await Task.Delay(TimeSpan.FromMinutes(14));
        (await Hold()).ShouldBe(HttpStatusCode.Conflict);

        await Task.Delay(TimeSpan.FromMinutes(2.5));
        (await Hold()).ShouldBe(HttpStatusCode.OK);
        VirtualTimeClock.Current!.IsRepeatable.ShouldBeTrue();
    }
}
