using System.Security.Cryptography;
using System.Text;
using Quartz;

namespace VirtualClock.Quartz;

/// <summary>The key of an entry's trigger. Later releases must find stored triggers by it.</summary>
internal static class TriggerNames
{
    // The narrowest column for a name in Quartz's schemas.
    private const int Longest = 150;

    public static TriggerKey KeyOf(string id, string group) => new(
        id.Length <= Longest && !string.IsNullOrWhiteSpace(id)
            ? id
            : $"{string.Concat(id.EnumerateRunes().Take(60))}#{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(id)), 0, 8)}",
        group);
}
