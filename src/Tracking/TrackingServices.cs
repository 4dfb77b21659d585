using Microsoft.Extensions.DependencyInjection;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Detection;

namespace Roostcount.Tracking;

public static class TrackingServices
{
    public static IServiceCollection AddTracking(this IServiceCollection services) =>
        services.AddSingleton<RoostDetector>().AddSingleton<BirdCounter>().AddSingleton<DayCounter>();
}
