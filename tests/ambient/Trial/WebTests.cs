using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;

namespace VirtualClock.Ambient.Tests;

public class WebTests
{
    [Test]
    public void A_request_times_out_on_time() => WithShop(async (client, clock) =>
    {
        ((await client.GetAsync("/slow/29")).StatusCode, clock.Elapsed).ShouldBe((HttpStatusCode.OK, Second * 29));
        ((await client.GetAsync("/slow/31")).StatusCode, clock.Elapsed).ShouldBe((HttpStatusCode.GatewayTimeout, Second * 59));
    });

    [Test]
    public void Cached_output_expires_on_time() => WithShop(async (client, _) =>
    {
        (await client.GetStringAsync("/cached")).ShouldBe("00:00:00");
        await Task.Delay(Second * 599);
        (await client.GetStringAsync("/cached")).ShouldBe("00:00:00");
        await Task.Delay(Second);
        (await client.GetStringAsync("/cached")).ShouldBe("00:10:00");
    });

    [Test]
    public void A_limited_request_waits_for_the_next_window() => WithShop(async (client, _) =>
    {
        var answers = new List<string>();
        for (var i = 0; i < 5; i++)
            answers.Add(await client.GetStringAsync("/limited"));
        answers.ShouldBe(["00:00:00", "00:00:00", "00:01:00", "00:01:00", "00:02:00"]);
    });

    [Test]
    public void A_cookie_expires_on_time() => WithShop(async (client, _) =>
    {
        (await client.GetStringAsync("/session")).ShouldBe("0");
        await Task.Delay(Hour - Second);
        (await client.GetStringAsync("/session")).ShouldBe("1");
        await Task.Delay(Second);
        (await client.GetStringAsync("/session")).ShouldBe("0");
    });

    [Test]
    public void A_factory_from_outside_serves_each_run_on_its_own_time()
    {
        using var factory = new WebApplicationFactory<Program>();
        using var client = factory.CreateClient();

        TimeOf(() => client.GetAsync("/slow/20")).ShouldBe(Second * 20);
        TimeOf(() => client.GetAsync("/slow/50")).ShouldBe(Second * 30);
    }

    [Test]
    public void A_host_whose_start_awaits_a_delay_starts([Values("WarmUp", "Migration")] string step) => TimeOf(async () =>
    {
        await using var factory = new WebApplicationFactory<Program>();
        using var client = factory.WithWebHostBuilder(host => host.UseSetting(step, "00:02:00")).CreateClient();
        (await client.GetStringAsync("/cached")).ShouldBe("00:02:00");
    }).ShouldBe(Minute * 2);

    [Test]
    public void A_bare_test_server_keeps_virtual_time() => TimeOf(async () =>
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseTestServer();
        await using var app = builder.Build();
        app.Run(_ => Task.Delay(Minute));
        await app.StartAsync();
        (await app.GetTestClient().GetAsync("/")).EnsureSuccessStatusCode();
    }).ShouldBe(Minute);

    private static void WithShop(Func<HttpClient, VirtualTimeClock, Task> test)
    {
        // Starting the application takes long on a busy machine.
        var clock = new VirtualTimeClock { StallTimeout = Minute };
        clock.Run(async () =>
        {
            await using var factory = new WebApplicationFactory<Program>();
            using var client = factory.CreateClient();
            await test(client, clock);
        });
        clock.IsRepeatable.ShouldBeTrue();
    }
}
