using Roostcount.Import;
using Roostcount.Radar;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Tracking;

namespace Roostcount.Worker.Shell;

internal static class ExpectedErrors
{
    /// <summary>Whether the error's message is written for users. Any other error is a fault in the program.</summary>
    public static bool IsExpected(this Exception error) =>
        error
            is CommandException
                or InputException
                or RadarException
                or TrackingException
                or StorageException
                or ReviewException
                or IOException
                or UnauthorizedAccessException;
}
