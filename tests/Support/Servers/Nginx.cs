using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;

namespace Roostcount.Tests.Support;

/// <summary>A real nginx on loopback that adds TLS, with the very lines that docs/access.md gives.</summary>
public sealed class Nginx : IDisposable
{
    /// <summary>The browser of the tests takes this name for 127.0.0.1.</summary>
    public const string Host = "roosts.test";

    private readonly Lab _files = new();
    private readonly int _port = Moto.FreePort();
    private Spawned _process;

    public string Address => $"https://{Host}:{_port}";

    public async Task StartBefore(Site site)
    {
        var manual = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "access.md"));
        var location = Regex.Match(manual, @"location / \{.*?\}", RegexOptions.Singleline).Value;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        using var certificate = new CertificateRequest($"CN={Host}", key, HashAlgorithmName.SHA256).CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        string[] buffers = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var config = $$"""
            daemon off;
            master_process off;
            pid {{_files.PathOf("pid")}};
            error_log stderr notice;
            events {}
            http {
                access_log off;
                {{string.Concat(buffers.Select(name => $"{name}_temp_path {_files.PathOf(name)};"))}}
                server {
                    listen 127.0.0.1:{{_port}} ssl;
                    ssl_certificate {{_files.Write("site.crt", certificate.ExportCertificatePem())}};
                    ssl_certificate_key {{_files.Write("site.key", key.ExportPkcs8PrivateKeyPem())}};
                    {{location.Replace("127.0.0.1:5080", site.Address.Authority)}}
                }
            }
            """;
        _process = new([], Needs.Nginx, "-e", "stderr", "-c", _files.Write("nginx.conf", config));
        await Wait.Until(() => _process.HasExited || File.Exists(_files.PathOf("pid")));
        Assert.False(_process.HasExited, _process.Log.ToString());
    }

    public void Dispose()
    {
        _process?.Dispose();
        _files.Dispose();
    }
}
