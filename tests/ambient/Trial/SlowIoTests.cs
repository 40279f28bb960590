using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace VirtualClock.Ambient.Tests;

/// <summary>Real I/O that takes seconds, most of it because the hold on the clock has to lapse.</summary>
[Parallelizable(ParallelScope.Children)]
public class SlowIoTests
{
    [Test]
    public void A_silent_server_times_out_at_the_exact_virtual_time() => TimeOf(async () =>
    {
        using var listener = Listen();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var later = new CancellationTokenSource(Second * 101);

        await Task.WhenAny(client.GetAsync($"http://{listener.LocalEndpoint}/"));
    }).ShouldBe(Second * 100);

    [Test]
    public void A_peer_in_the_run_may_wait_before_it_answers() => TimeOf(async () =>
    {
        using var timeout = new CancellationTokenSource(Minute + Second);
        using var listener = Listen();
        using var client = new TcpClient();
        await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var server = await listener.AcceptSocketAsync();
        var answer = client.Client.ReceiveAsync(new byte[9], timeout.Token);

        await Task.Delay(Minute);
        await server.SendAsync(new byte[2]);

        (await answer).ShouldBe(2);
    }).ShouldBe(Minute);

    [Test]
    public void A_listener_that_nobody_calls_neither_stops_time_nor_keeps_the_run_from_ending()
    {
        using var listener = Listen();

        TimeOf(() => Task.WhenAny(listener.AcceptSocketAsync(), Task.Delay(Hour))).ShouldBe(Hour);
    }

    [TestCase(HttpProtocols.Http1)]
    [TestCase(HttpProtocols.Http2)]
    public void Kestrel_serves_on_real_time_while_the_clock_waits(HttpProtocols protocol)
    {
        var clock = new VirtualTimeClock { StallTimeout = Minute };
        clock.Run(async () =>
        {
            var builder = WebApplication.CreateEmptyBuilder(new());
            builder.WebHost.UseKestrelCore()
                .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = protocol));
            await using var app = builder.Build();
            app.Run(async http =>
            {
                await http.Response.WriteAsync("real: ");
                await Task.Delay(50);
                await http.Response.WriteAsync($"{IsRealTime}");
            });
            await app.StartAsync();
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                DefaultRequestVersion = protocol == HttpProtocols.Http2 ? HttpVersion.Version20 : HttpVersion.Version11,
                DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
            };

            (await client.GetStringAsync(app.Urls.Single())).ShouldBe("real: True");
            await Task.Delay(Hour);
            (await client.GetStringAsync(app.Urls.Single())).ShouldBe("real: True");
        });
        clock.Elapsed.ShouldBe(Hour);
    }

    [Test]
    public void The_application_starts_from_the_tests_folder_and_the_clock_waits_for_it()
    {
        var clock = new VirtualTimeClock { StallTimeout = Minute };
        clock.Run(async () =>
        {
            using var timeout = new CancellationTokenSource(Second);
            var start = new ProcessStartInfo(Environment.ProcessPath!, [typeof(Program).Assembly.Location, "--year"]);
            start.RedirectStandardOutput = true;
            using var process = Process.Start(start)!;

            await process.WaitForExitAsync(timeout.Token);

            int.Parse(process.StandardOutput.ReadToEnd()).ShouldBeGreaterThan(2020);
        });
    }

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }
}
