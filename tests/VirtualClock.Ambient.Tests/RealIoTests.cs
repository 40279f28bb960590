using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VirtualClock.Ambient.Tests;

public class RealIoTests
{
    // Long enough for an idle run to have moved on, if nothing held it.
    private static readonly TimeSpan Slowness = TimeSpan.FromMilliseconds(20);

    [TestCase(HttpCompletionOption.ResponseContentRead)]
    [TestCase(HttpCompletionOption.ResponseHeadersRead)]
    public void Real_HTTP_takes_no_virtual_time(HttpCompletionOption option)
    {
        using var listener = Listen();
        _ = ServeSlowly(listener, "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n", "po", "ng");

        TimeOf(async () =>
        {
            using var timeout = new CancellationTokenSource(Second);
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            using var response = await client.GetAsync($"http://{listener.LocalEndpoint}/", option, timeout.Token);
            using var reader = new StreamReader(await response.Content.ReadAsStreamAsync());
            (await reader.ReadToEndAsync(timeout.Token)).ShouldBe("pong");
            await Task.Delay(Hour);
        }).ShouldBe(Hour);
    }

    [Test]
    public void Code_may_block_on_real_HTTP()
    {
        using var listener = Listen();
        _ = ServeSlowly(listener, "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n", "pong");

        InRun(clock =>
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            (client.GetStringAsync($"http://{listener.LocalEndpoint}/").Result, clock.Elapsed).ShouldBe(("pong", TimeSpan.Zero));
        });
    }

    [Test]
    public void Both_ends_of_a_socket_may_be_in_the_run() => TimeOf(async () =>
    {
        using var timeout = new CancellationTokenSource(Second);
        using var listener = Listen();
        using var client = new TcpClient();
        var accepted = listener.AcceptTcpClientAsync(timeout.Token);
        await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint, timeout.Token);
        using var server = await accepted;

        var read = client.GetStream().ReadAsync(new byte[9], timeout.Token);
        await server.GetStream().WriteAsync(new byte[3], timeout.Token);

        (await read).ShouldBe(3);
    }).ShouldBe(TimeSpan.Zero);

    [Test]
    public void Code_with_no_context_is_still_in_its_run_after_real_IO()
    {
        using var listener = Listen();
        _ = ServeSlowly(listener, "pong");

        TimeOf(() =>
        {
            using (ExecutionContext.SuppressFlow())
            {
                return Task.Run(async () =>
                {
                    using var client = new TcpClient();
                    await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
                    await client.Client.SendAsync(new byte[1]);
                    (await client.Client.ReceiveAsync(new byte[9]), IsRealTime).ShouldBe((4, false));
                    await Task.Delay(Hour);
                });
            }
        }).ShouldBe(Hour);
    }

    [Test]
    public void A_failure_of_real_IO_comes_as_it_is() => TimeOf(async () =>
    {
        using var listener = Listen();
        var accepted = listener.AcceptSocketAsync();
        listener.Stop();

        await Should.ThrowAsync<SocketException>(accepted);
    }).ShouldBe(TimeSpan.Zero);

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static async Task ServeSlowly(TcpListener listener, params string[] parts)
    {
        using var socket = await listener.AcceptSocketAsync().ConfigureAwait(false);
        await socket.ReceiveAsync(new byte[4096]).ConfigureAwait(false);
        foreach (var part in parts)
        {
            await Task.Delay(Slowness).ConfigureAwait(false);
            await socket.SendAsync(Encoding.ASCII.GetBytes(part)).ConfigureAwait(false);
        }
    }
}
