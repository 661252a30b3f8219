using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Benchmarks;

/// <summary>A relay on loopback between the app and PostgreSQL. It counts the round trips, and makes each a millisecond longer.</summary>
public sealed class SlowLink : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(1);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly NpgsqlConnectionStringBuilder _server;
    private int _roundTrips;

    public SlowLink(string server)
    {
        _server = new(server);
        _listener.Start();
        ConnectionString = new NpgsqlConnectionStringBuilder(server)
        {
            Host = "127.0.0.1",
            Port = ((IPEndPoint)_listener.LocalEndpoint).Port,
            Database = $"prebind_{Guid.NewGuid():N}",
        }.ConnectionString;
        Run(Accept);
    }

    /// <summary>For a database that does not exist yet.</summary>
    public string ConnectionString { get; }

    public int RoundTrips => _roundTrips;

    public void Dispose() => _listener.Dispose();

    private static void Run(Action work) => new Thread(() =>
    {
        try
        {
            work();
        }
        catch (Exception exception) when (exception is SocketException or ObjectDisposedException)
        {
            // One end has closed.
        }
    })
    { IsBackground = true }.Start();

    private static void Relay(Socket from, Socket to, Action onData)
    {
        using (to)
        {
            var buffer = new byte[65536];
            while (from.Receive(buffer) is > 0 and var count)
            {
                onData();
                to.Send(buffer.AsSpan(0, count));
            }
        }
    }

    private void Accept()
    {
        while (true)
        {
            var client = _listener.AcceptSocket();
            var server = new Socket(SocketType.Stream, ProtocolType.Tcp);
            server.Connect(_server.Host!, _server.Port);
            client.NoDelay = server.NoDelay = true;
            var isAsked = false;
            Run(() => Relay(client, server, () => Volatile.Write(ref isAsked, true)));
            Run(() => Relay(server, client, () =>
            {
                if (Interlocked.Exchange(ref isAsked, false))
                {
                    EndRoundTrip();
                }
            }));
        }
    }

    /// <summary>Spins, because a sleep takes longer than it is asked to.</summary>
    private void EndRoundTrip()
    {
        Interlocked.Increment(ref _roundTrips);
        var start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start) < Delay)
        {
            Thread.SpinWait(20);
        }
    }
}
