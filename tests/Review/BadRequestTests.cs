using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace Roostcount.Tests.Review;

public class BadRequestTests
{
    private const string Day = "api/days/KDOX/2020-08-01";

    private static string Review(string tracks) => $$"""{ "version": "1.0", "outcome": "screened", "tracks": [{{tracks}}] }""";

    private static string Added(string place, string time = "2020-08-01T10:00:00Z") =>
        Review($$"""{ "label": "swallow-roost", "circles": [{ "time": "{{time}}", {{place}} }] }""");

    [Fact]
    public async Task Each_gets_a_4xx_answer_that_says_why_and_changes_nothing()
    {
        using var lab = new Lab();
        Mornings.Simulate(lab.Scans, StoredSeason.First);
        (await lab.Process("2020-08-01", "2020-08-02")).Succeeded();
        await using var site = await lab.Serve();
        (string Path, string Body, int Status, string Words)[] requests =
        [
            (Day, "{", 400, "JSON"),
            (Day, "null", 400, "body"),
            (Day, """{ "outcome": "screened" }""", 400, "version"),
            (Day, """{ "version": "1.0", "outcome": "maybe" }""", 400, "$.outcome"),
            (Day, """{ "version": "1.0", "outcome": "screened", "birds": 9 }""", 400, "birds"),
            (Day, """{ "version": "1.0", "outcome": "cannot-judge", "reason": " " }""", 400, "reason"),
            (Day, """{ "version": "0.0", "outcome": "screened" }""", 409, "counted again"),
            (Day, $$"""{ "version": "1.0", "outcome": "screened", "notes": "{{new string('x', 2001)}}" }""", 400, "2000"),
            (
                Day,
                $$"""{ "version": "1.0", "outcome": "screened", "notes": "{{new string('x', 1_100_000)}}" }""",
                413,
                "too large"
            ),
            (Day, Review("null"), 400, "null"),
            (Day, Review("""{ "number": 999, "label": "non-roost" }"""), 400, "no track 999"),
            (Day, Review("""{ "number": 1, "label": "non-roost, duplicate" }"""), 400, "label"),
            (Day, Review("""{ "number": 1, "label": "non-roost" }, { "number": 1, "label": "bad-track" }"""), 400, "twice"),
            (Day, Review("""{ "label": "swallow-roost" }"""), 400, "circles"),
            (Day, Added(""" "xMetres": 200000, "yMetres": 0, "radiusMetres": 5000 """), 400, "on the frame"),
            (Day, Added(""" "xMetres": 0, "yMetres": 0, "radiusMetres": 1e999 """), 400, "radius"),
            (Day, Added(""" "xMetres": "NaN", "yMetres": 0, "radiusMetres": 5000 """), 400, "xMetres"),
            (Day, Added(""" "xMetres": 0, "yMetres": 0, "radiusMetres": 5000 """, "2020-08-01T03:00:00Z"), 400, "no usable scan"),
            ("api/days/KDOX/2020-08-02", Review(""), 400, "nothing to screen"),
            ("api/days/KDOX/2020-08-03", Review(""), 404, "not been processed"),
            ("api/days/KDOX/yesterday", Review(""), 400, "2025-08-01"),
            ("api/days/XXXX/2020-08-01", Review(""), 404, "station"),
        ];

        await Assert.AllAsync(requests, async request =>
        {
            using var message = new HttpRequestMessage(HttpMethod.Post, $"{request.Path}/reviews")
            {
                Content = new StringContent(request.Body, Encoding.UTF8, "application/json"),
            };
            message.Headers.ExpectContinue = true;
            var answer = await site.Http.SendAsync(message);
            Assert.Contains(
                request.Words,
                (await answer.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString()
            );
            Assert.Equal(request.Status, (int)answer.StatusCode);
        });
        Assert.Empty((await site.Day(StoredSeason.First)).Reviews);
    }
}
