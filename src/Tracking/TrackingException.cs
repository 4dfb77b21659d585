namespace Roostcount.Tracking;

/// <summary>The model, the device or a table of turbines cannot be used. The message gives the cause and the fix.</summary>
public sealed class TrackingException(string message, Exception? inner = null) : Exception(message, inner);
