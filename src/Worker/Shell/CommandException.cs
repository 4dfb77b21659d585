namespace Roostcount.Worker.Shell;

/// <summary>A command cannot go on. The message gives the cause and the fix.</summary>
internal class CommandException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>The command line itself is wrong.</summary>
internal sealed class UsageException(string message) : CommandException(message);
