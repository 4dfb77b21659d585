using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace Roostcount.Tests.Support;

/// <summary>A real S3 server on loopback.</summary>
public sealed class Moto : IDisposable
{
    private readonly Transcript _log = new();
    private readonly Process _server;
    private readonly AmazonS3Client _admin;

    private Moto()
    {
        var port = FreePort();
        Endpoint = $"http://127.0.0.1:{port}";
        _server = Process.Start(
            new ProcessStartInfo(Needs.Moto, ["-m", "moto.server", "-H", "127.0.0.1", "-p", $"{port}"])
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
                Environment = { ["AWS_EC2_METADATA_DISABLED"] = "true" },
            }
        );
        _server.ErrorDataReceived += (_, line) => _log.WriteLine(line.Data);
        _server.BeginErrorReadLine();
        _server.BeginOutputReadLine();
        _admin = new AmazonS3Client(
            new BasicAWSCredentials("test", "test"),
            new AmazonS3Config
            {
                ServiceURL = Endpoint,
                ForcePathStyle = true,
                DefaultConfigurationMode = DefaultConfigurationMode.Standard,
            }
        );
    }

    public string Endpoint { get; }

    /// <summary>The requests for a scan's bytes so far.</summary>
    public int Downloads => _log.ToString().Split('\n').Count(line => line.Contains("GET /") && line.Contains("_V06"));

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task<Moto> Start()
    {
        var moto = new Moto();
        await Wait.Until(() => moto._log.ToString().Contains("Running on"));
        await moto._admin.PutBucketAsync(new PutBucketRequest { BucketName = "radar", CannedACL = S3CannedACL.PublicRead });
        return moto;
    }

    public async Task Upload(string folder, bool isPublic = true)
    {
        foreach (var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            await _admin.PutObjectAsync(
                new PutObjectRequest
                {
                    BucketName = "radar",
                    Key = Path.GetRelativePath(folder, file).Replace('\\', '/'),
                    FilePath = file,
                    CannedACL = isPublic ? S3CannedACL.PublicRead : S3CannedACL.Private,
                    UseChunkEncoding = false,
                }
            );
        }
    }

    public void Dispose()
    {
        _admin.Dispose();
        _server.Kill(entireProcessTree: true);
        _server.Dispose();
    }
}
