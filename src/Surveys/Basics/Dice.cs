using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Roostcount.Surveys.Basics;

internal static class Dice
{
    private const int BitsOfDouble = 53;

    /// <summary>
    /// A random number from 0 to 1 that follows from a text with a seed in it. So a transaction that fails and is repeated makes the
    /// same draw, and not a second throw of the dice.
    /// </summary>
    public static double Uniform(string toss)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(toss));
        var topBits = BinaryPrimitives.ReadUInt64BigEndian(hash) >> (64 - BitsOfDouble);
        return topBits / (double)(1UL << BitsOfDouble);
    }
}
