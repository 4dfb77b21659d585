using Microsoft.AspNetCore.Http;

namespace Roostcount.Review.Access;

/// <summary>Who is asking.</summary>
/// <param name="Client">Tells one person's browsers apart.</param>
public sealed record Caller(string Name, string Client, bool IsSignedIn)
{
    public static ValueTask<Caller?> BindAsync(HttpContext context) => ValueTask.FromResult(context.Features.Get<Caller>());
}
