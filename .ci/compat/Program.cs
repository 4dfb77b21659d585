// Stands for a user's program that was compiled against release 1.1.0. Never adapt it to a later one.
// Its arguments are a copy of that release's database, and then the released libraries.
using Compat;

var databaseFile = args[0];
var releasedLibraries = args[1..];

var types = releasedLibraries.Sum(PublicTypes.LoadAll);
Expect.That(types > 0, "the releases have public types");
Console.WriteLine($"{types} public types load by the names that they were released under.");

LibraryCalls.UseRadar();
LibraryCalls.UseTracking();
LibraryCalls.UseMeasurement();
await using var calls = new ReviewCalls(databaseFile);
calls.ReadTotals();
calls.Export();
await calls.ScreenADayAsync();
Console.WriteLine("A program that was compiled against 1.1.0 runs on today's libraries.");
