using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Roostcount.Storage.Model;

namespace Roostcount.Storage;

/// <summary>The tables. Use it through <see cref="Database"/>, which owns the transaction.</summary>
public abstract class RoostContext(DbContextOptions options) : DbContext(options)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter() },
    };

    public DbSet<Survey> Surveys => Set<Survey>();

    public DbSet<Day> Days => Set<Day>();

    public DbSet<DayTrack> Tracks => Set<DayTrack>();

    public DbSet<StoredDraw> Draws => Set<StoredDraw>();

    public DbSet<DayReview> Reviews => Set<DayReview>();

    public DbSet<ImportedDay> Imports => Set<ImportedDay>();

    public DbSet<Draft> Drafts => Set<Draft>();

    public DbSet<Reviewer> Reviewers => Set<Reviewer>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DayStatus>().HaveConversion<string>();
        configurationBuilder.Properties<DayOrigin>().HaveConversion<string>();
        configurationBuilder.Properties<ReviewOutcome>().HaveConversion<string>();
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Survey>().HasIndex(survey => new { survey.Station, survey.Season }).IsUnique();
        modelBuilder.Entity<Day>(days =>
        {
            days.HasIndex(day => new { day.Station, day.Date }).IsUnique();
            days.HasOne<Survey>().WithMany().HasForeignKey(day => day.SurveyId).OnDelete(DeleteBehavior.Restrict);
            AsBytes(days.Property(day => day.TrackProbabilities));
            AsJson(days.Property(day => day.Source));
            AsJson(days.Property(day => day.Scans));
        });
        modelBuilder.Entity<DayTrack>(tracks =>
        {
            tracks.HasKey(track => new { track.DayId, track.Number });
            AsJson(tracks.Property(track => track.Boxes));
        });
        modelBuilder.Entity<StoredDraw>(draws =>
        {
            draws.HasKey(draw => new { draw.SurveyId, draw.Number });
            draws.HasOne<Survey>().WithMany().HasForeignKey(draw => draw.SurveyId).OnDelete(DeleteBehavior.Restrict);
            draws.HasOne<Day>().WithOne().HasForeignKey<StoredDraw>(draw => draw.DayId).OnDelete(DeleteBehavior.Restrict);
            AsBytes(draws.Property(draw => draw.Probabilities));
            AsBytes(draws.Property(draw => draw.Predictions));
            AsBytes(draws.Property(draw => draw.Variances));
        });
        modelBuilder.Entity<DayReview>(reviews =>
        {
            reviews.HasOne<Day>().WithMany().HasForeignKey(review => review.DayId).OnDelete(DeleteBehavior.Restrict);
            AsJson(reviews.Property(review => review.Tracks));
        });
        modelBuilder.Entity<ImportedDay>(imports =>
        {
            imports.HasKey(day => new { day.Station, day.Date });
            AsJson(imports.Property(day => day.Facts));
        });
        modelBuilder.Entity<Draft>(drafts =>
        {
            drafts.HasKey(draft => new
            {
                draft.DayId,
                draft.Reviewer,
                draft.Client,
            });
            drafts.HasOne<Day>().WithMany().HasForeignKey(draft => draft.DayId).OnDelete(DeleteBehavior.Restrict);
        });
        modelBuilder.Entity<Reviewer>().HasIndex(reviewer => reviewer.TokenHash).IsUnique();
    }

    private static void AsJson<T>(PropertyBuilder<T> property) =>
        property.HasConversion(
            value => JsonSerializer.Serialize(value, Json),
            text => JsonSerializer.Deserialize<T>(text, Json)!,
            Replaced<T>()
        );

    private static void AsBytes(PropertyBuilder<double[]> property) =>
        property.HasConversion(values => Pack(values), bytes => Unpack(bytes), Replaced<double[]>());

    // Such values are replaced, never edited in place.
    private static ValueComparer<T> Replaced<T>() => new((one, other) => ReferenceEquals(one, other), value => 0, value => value);

    private static byte[] Pack(double[] values)
    {
        var bytes = new byte[sizeof(double) * values.Length];
        for (var index = 0; index < values.Length; index++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * index), values[index]);
        }

        return bytes;
    }

    private static double[] Unpack(byte[] bytes) =>
        [
            .. Enumerable
                .Range(0, bytes.Length / sizeof(double))
                .Select(index => BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(sizeof(double) * index))),
        ];

    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
