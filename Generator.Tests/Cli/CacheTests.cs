using QModel.Cli.Compiling;

namespace QModel.Tests.Cli;

public sealed class CacheTests : IDisposable
{
    private const string Shop = """
        model Shop
        param lambda = 0.5
        source shoppers { arrivals poisson(rate: lambda); to till }
        queue till { service exponential(mean: 1) }
        measure present = mean(till.count)
        experiment Solved { estimate present }
        """;

    private readonly ToolSession tool = new();

    public CacheTests() => tool.CacheFolder = tool.PathOf("cache");

    private string[] Entries => Directory.GetFiles(tool.CacheFolder);

    public void Dispose() => tool.Dispose();

    [Fact]
    public void A_repeated_run_adds_nothing_and_an_edit_is_seen()
    {
        Assert.Equal(1, Present(Shop), 1e-9);
        var before = Entries;
        Assert.Equal(1, Present(Shop), 1e-9);
        Assert.Equal(before, Entries);
        Assert.Equal(3, Present(Shop.Replace("0.5", "0.75", StringComparison.Ordinal)), 1e-9);
    }

    [Fact]
    public void Another_value_for_set_reuses_the_compiled_code()
    {
        Assert.Equal(3, Present(Shop, "--set", "lambda=0.75"), 1e-9);
        Assert.Equal(4, Present(Shop, "--set", "lambda=0.8"), 1e-9);

        // One entry for each command line, and one for the code that they share.
        Assert.Equal(3, Entries.Length);
    }

    [Fact]
    public void A_damaged_entry_is_made_again()
    {
        Present(Shop);
        Array.ForEach(Entries, entry => File.WriteAllBytes(entry, File.ReadAllBytes(entry)[..^100]));
        Assert.Equal(1, Present(Shop), 1e-9);
    }

    [Fact]
    public void A_folder_that_cannot_be_made_does_not_stop_a_run()
    {
        tool.CacheFolder = Path.Combine(tool.Write("", "a file"), "cache");
        Assert.Equal(1, Present(Shop), 1e-9);
    }

    [Fact]
    public void The_entry_used_longest_ago_goes_first_and_other_files_stay()
    {
        var cache = new DiskCache(tool.CacheFolder, mostEntries: 2);
        cache.Write("a", [1]);
        cache.Write("b", [2]);
        var other = tool.Write("", "cache/notes.txt");
        Array.ForEach(Entries, entry => File.SetLastWriteTimeUtc(entry, DateTime.UnixEpoch));
        cache.Read("a");
        cache.Write("c", [3]);
        Assert.Equal([[1], null, [3]], [cache.Read("a"), cache.Read("b"), cache.Read("c")]);
        Assert.True(File.Exists(other));
    }

    private double Present(string model, params string[] more) => tool.Run(["run", tool.Write(model), "--format", "json", .. more]).Json
        .GetProperty("experiments")[0].GetProperty("points")[0].GetProperty("estimates")[0].GetProperty("value").GetDouble();
}
