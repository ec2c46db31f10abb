using System.Runtime;

namespace QModel.Cli.Compiling;

/// <summary>
/// Most of a short run is spent compiling the tool's own methods. This remembers which of them each stage
/// needed last time, so that .NET can compile them ahead on another core.
/// </summary>
internal sealed class JitProfiles(DiskCache cache) : IDisposable
{
    private (string Key, string Draft)? recording;

    public void Enter(string stage)
    {
        // .NET trusts a profile and rewrites it in place, so each process works on a checked copy of its own.
        var key = DiskCache.Key("profile", stage);
        if (cache.WriteDraft(cache.Read(key) ?? []) is { } draft)
        {
            ProfileOptimization.SetProfileRoot(Path.GetDirectoryName(draft)!);
            SwitchTo((key, draft));
        }
    }

    public void Dispose() => SwitchTo(null);

    private void SwitchTo((string Key, string Draft)? next)
    {
        ProfileOptimization.StartProfile(Path.GetFileName(next?.Draft));
        if (recording is var (key, draft))
        {
            cache.KeepDraft(key, draft);
        }

        recording = next;
    }
}
