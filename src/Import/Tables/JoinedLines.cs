namespace Roostcount.Import.Tables;

/// <summary>Lines as one text again, each with its line break.</summary>
internal sealed class JoinedLines(IEnumerable<string> lines) : TextReader
{
    private readonly IEnumerator<string> _lines = lines.GetEnumerator();
    private ReadOnlyMemory<char> _rest;

    public override int Read(char[] buffer, int index, int count)
    {
        var filled = 0;
        while (filled < count && (!_rest.IsEmpty || Advance()))
        {
            var length = Math.Min(count - filled, _rest.Length);
            _rest.Span[..length].CopyTo(buffer.AsSpan(index + filled));
            _rest = _rest[length..];
            filled = filled + length;
        }

        return filled;
    }

    protected override void Dispose(bool disposing)
    {
        _lines.Dispose();
        base.Dispose(disposing);
    }

    private bool Advance()
    {
        _rest = _lines.MoveNext() ? (_lines.Current + "\n").AsMemory() : default;
        return !_rest.IsEmpty;
    }
}
