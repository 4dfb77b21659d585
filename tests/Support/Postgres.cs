namespace Roostcount.Tests.Support;

/// <summary>A real PostgreSQL server on loopback, in a scratch folder.</summary>
public sealed class Postgres : IDisposable
{
    public const string Password = "not-for-logs";

    private readonly string _programs = Path.GetDirectoryName(
        Needs.Or(
            (
                Directory.Exists("/usr/lib/postgresql")
                    ? Directory.GetFiles("/usr/lib/postgresql", "initdb", SearchOption.AllDirectories).Max()
                    : null
            ) ?? Needs.OnPath("initdb"),
            "PostgreSQL"
        )
    );

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"roostcount-postgres-{Guid.NewGuid():N}");
    private readonly int _port = Moto.FreePort();

    public Postgres()
    {
        File.WriteAllText(_folder + ".password", Password);
        Run(
            "initdb",
            "-D",
            _folder,
            "-U",
            "roostcount",
            "-A",
            "scram-sha-256",
            "--pwfile",
            _folder + ".password",
            "-E",
            "UTF8",
            "--no-sync"
        );
        File.Delete(_folder + ".password");
        Run(
            "pg_ctl",
            "start",
            "-w",
            "-D",
            _folder,
            "-l",
            Path.Combine(_folder, "log"),
            "-o",
            $"-p {_port} -h 127.0.0.1 -k {_folder} -F"
        );
    }

    public string Address => $"postgres://roostcount:{Password}@127.0.0.1:{_port}/postgres";

    public void Dispose()
    {
        Run("pg_ctl", "stop", "-m", "immediate", "-D", _folder);
        Directory.Delete(_folder, recursive: true);
    }

    // PostgreSQL refuses to run as root.
    private void Run(string program, params string[] arguments)
    {
        var path = Path.Combine(_programs, program);
        var (code, output) = Environment.IsPrivilegedProcess
            ? Needs.Execute("runuser", ["-u", "postgres", "--", path, .. arguments])
            : Needs.Execute(path, arguments);
        Assert.True(code == 0, output);
    }
}
