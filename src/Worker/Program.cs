using Roostcount.Worker.Commands;
using Roostcount.Worker.Shell;

return await CommandLine.RunAsync(args, Surroundings.OfProcess(), CancellationToken.None);
