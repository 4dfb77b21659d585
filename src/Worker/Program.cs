using Roostcount.Worker.Commands;
using Roostcount.Worker.Hosting;

return await CommandLine.RunAsync(args, Surroundings.OfProcess(), CancellationToken.None);
