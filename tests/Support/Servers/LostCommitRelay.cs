using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Roostcount.Tests.Support;

/// <summary>A loopback relay to PostgreSQL. It lets each count be committed, and hangs up in place of the answer.</summary>
public sealed class LostCommitRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _lost;

    public LostCommitRelay(Postgres server)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = RelayAsync(await _listener.AcceptTcpClientAsync(), server.Port);
            }
        });
    }

    public string Address => Postgres.AddressOn(((IPEndPoint)_listener.LocalEndpoint).Port);

    public int Lost => _lost;

    public void Dispose() => _listener.Dispose();

    private static async Task CopyAsync(TcpClient from, TcpClient to, Func<string, bool> passes)
    {
        var buffer = new byte[1 << 16];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var size && passes(Encoding.Latin1.GetString(buffer, 0, size)))
        {
            await to.GetStream().WriteAsync(buffer.AsMemory(0, size));
        }
    }

    private async Task RelayAsync(TcpClient accepted, int port)
    {
        using TcpClient client = accepted,
            server = new();
        await server.ConnectAsync(IPAddress.Loopback, port);
        client.NoDelay = server.NoDelay = true;
        var (hasCount, isCommitting) = (false, false);
        await Task.WhenAny(CopyAsync(client, server, Request), CopyAsync(server, client, Answer));

        bool Request(string text)
        {
            hasCount |= text.Contains("INSERT INTO \"Tries\"", StringComparison.Ordinal);
            isCommitting = hasCount && text.Contains("COMMIT", StringComparison.Ordinal);
            return true;
        }

        bool Answer(string _)
        {
            Interlocked.Add(ref _lost, isCommitting ? 1 : 0);
            return !isCommitting;
        }
    }
}
