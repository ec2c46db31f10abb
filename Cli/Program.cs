using System.Text;
using QModel.Cli;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, _) =>
{
    // The process ends when this returns. Until then the run can stop and give the cursor back.
    interrupt.Cancel();
    Thread.Sleep(TimeSpan.FromSeconds(0.5));
};

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Tool.Run(args, new Surroundings(Console.Out, Console.Error)
{
    ShowsProgress = !Console.IsErrorRedirected,
    CacheFolder = QModel.Cli.Compiling.DiskCache.DefaultFolder(),
    Cancellation = interrupt.Token,
});
