using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;

namespace Roostcount.Storage;

/// <summary>The tables. Use it through <see cref="Database"/>, which owns the transaction.</summary>
public abstract class RoostContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<Survey> Surveys => Set<Survey>();

    public DbSet<Day> Days => Set<Day>();

    public DbSet<DayTrack> Tracks => Set<DayTrack>();

    public DbSet<StoredDraw> Draws => Set<StoredDraw>();

    public DbSet<DayReview> Reviews => Set<DayReview>();

    public DbSet<ImportedDay> Imports => Set<ImportedDay>();

    public DbSet<Draft> Drafts => Set<Draft>();

    public DbSet<Reviewer> Reviewers => Set<Reviewer>();

    internal DbSet<SignedInBrowser> SignIns => Set<SignedInBrowser>();

    internal DbSet<CountingTry> Tries => Set<CountingTry>();

    internal DbSet<ImportRun> ImportRuns => Set<ImportRun>();

    internal DbSet<ImportEntry> ImportEntries => Set<ImportEntry>();

    internal DbSet<Withdrawal> Withdrawals => Set<Withdrawal>();

    internal DbSet<Showing> Showings => Set<Showing>();

    internal DbSet<Acceptance> Acceptances => Set<Acceptance>();

    internal DbSet<SetAside> SetAsides => Set<SetAside>();

    internal DbSet<SetAsideName> SetAsideNames => Set<SetAsideName>();

    internal DbSet<SettingsChange> SettingsChanges => Set<SettingsChange>();

    internal DbSet<RoostSite> Sites => Set<RoostSite>();

    internal DbSet<SiteChange> SiteChanges => Set<SiteChange>();

    internal DbSet<QueuedBulletin> Bulletins => Set<QueuedBulletin>();

    internal DbSet<SecondReview> SecondReviews => Set<SecondReview>();

    internal DbSet<Settlement> Settlements => Set<Settlement>();

    internal DbSet<VariantCount> VariantCounts => Set<VariantCount>();

    internal DbSet<Study> Studies => Set<Study>();

    internal DbSet<StudySeason> StudySeasons => Set<StudySeason>();

    internal DbSet<StoredRound> StudyRounds => Set<StoredRound>();

    internal DbSet<StudyPlan> StudyPlans => Set<StudyPlan>();

    internal DbSet<StudyDraw> StudyDraws => Set<StudyDraw>();

    internal DbSet<StoredPart> StudyParts => Set<StoredPart>();

    /// <summary>
    /// Stores many new rows at once, with the rows that they own, and gives them their ids. They may be left untracked, so attach
    /// one before changing it.
    /// </summary>
    internal virtual void InsertAll<T>(IReadOnlyList<T> rows)
        where T : class
    {
        AddRange(rows);
        SaveChanges();
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DayStatus>().HaveConversion<string>();
        configurationBuilder.Properties<DayOrigin>().HaveConversion<string>();
        configurationBuilder.Properties<ReviewOutcome>().HaveConversion<string>();
        configurationBuilder.Properties<Gap>().HaveConversion<string>();
        configurationBuilder.Properties<Absence>().HaveConversion<string>();
        configurationBuilder.Properties<TryOutcome>().HaveConversion<string>();
        configurationBuilder.Properties<Claim>().HaveConversion<string>();
        configurationBuilder.Properties<Withdrawable>().HaveConversion<string>();
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcColumn>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Survey>().HasIndex(survey => new { survey.Station, survey.Season }).IsUnique();
        modelBuilder.Entity<Survey>().Property(survey => survey.Absence);
        modelBuilder.Entity<Survey>().Property(survey => survey.OwnScale);
        modelBuilder.Entity<Survey>().Property(survey => survey.RuleVersion);
        modelBuilder.Entity<Day>(days =>
        {
            days.Property(day => day.IsDecided);
            days.Property(day => day.IsHidden);
            days.Property(day => day.Gap);
            days.Property(day => day.GapKey);
            days.Property(day => day.CountedBy);
            days.Property(day => day.ReviewId);
            days.Property(day => day.LabellingId);
            days.Property(day => day.HasImportedCount);
            days.Property(day => day.IsPartial);
            days.Property(day => day.HoldsUpSearch);
            days.Property(day => day.IsPutOff);
            days.Property(day => day.IsLabelled);
            days.Property(day => day.IsMostlyHidden);
            days.HasIndex(day => day.IsDecided);
            days.HasIndex(day => new { day.Station, day.Date }).IsUnique();
            days.HasOne<Survey>().WithMany().HasForeignKey(day => day.SurveyId).OnDelete(DeleteBehavior.Restrict);
            AsBytes(days.Property(day => day.TrackProbabilities));
            AsBytes(days.Property(day => day.TrackBirds));
            AsBytes(days.Property(day => day.TrackStarts));
            AsBytes(days.Property(day => day.RoostStarts));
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
            draws.HasOne<Day>().WithMany().HasForeignKey(draw => draw.DayId).OnDelete(DeleteBehavior.Restrict);
            draws.Property(draw => draw.Round);
            draws.Property(draw => draw.Portion);
            draws.Property(draw => draw.Carry);
            draws.Property(draw => draw.Roster);
            draws.Property(draw => draw.AnimalCm2);
            AsBytes(draws.Property(draw => draw.Probabilities));
            AsBytes(draws.Property(draw => draw.Predictions));
            AsBytes(draws.Property(draw => draw.Variances));
        });
        modelBuilder.Entity<DayReview>(reviews =>
        {
            reviews.HasOne<Day>().WithMany().HasForeignKey(review => review.DayId).OnDelete(DeleteBehavior.Restrict);
            AsJson(reviews.Property(review => review.Tracks));
            AsJson(reviews.Property(review => review.Basis));
            reviews.Property(review => review.SecondsOpen);
            reviews.Property(review => review.SecondsActive);
            reviews.Property(review => review.Key);
            reviews.Property(review => review.Work);
            AsJson(reviews.Property(review => review.Restored));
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
        modelBuilder.Entity<SignedInBrowser>().ToTable("SignIns").HasKey(browser => browser.TokenHash);
        DescribeEvidence(modelBuilder);
        DescribeStudies(modelBuilder);
        DescribeSites(modelBuilder);
        DescribeChecks(modelBuilder);
    }

    private static void DescribeChecks(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<SecondReview>(reviews =>
        {
            reviews.ToTable("SecondReviews").HasOne<Day>().WithMany().HasForeignKey(review => review.DayId).OnDelete(DeleteBehavior.Restrict);
            reviews.HasOne<DayReview>().WithMany().HasForeignKey(review => review.FirstId).OnDelete(DeleteBehavior.Restrict);
            AsJson(reviews.Property(review => review.Tracks));
            AsJson(reviews.Property(review => review.Basis));
            AsJson(reviews.Property(review => review.Guessed));
        });
        modelBuilder.Entity<Settlement>(settlements =>
        {
            settlements.ToTable("Settlements").HasOne<SecondReview>().WithMany().HasForeignKey(one => one.SecondId).OnDelete(DeleteBehavior.Restrict);
            AsJson(settlements.Property(one => one.Signature));
        });
        modelBuilder.Entity<VariantCount>(counts =>
        {
            counts.ToTable("VariantCounts").HasOne<Day>().WithMany().HasForeignKey(count => count.DayId).OnDelete(DeleteBehavior.Restrict);
            AsJson(counts.Property(count => count.Boxes));
        });
    }

    private static void DescribeSites(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<RoostSite>().ToTable("Sites").HasIndex(site => new { site.Station, site.Name }).IsUnique();
        modelBuilder.Entity<SiteChange>(changes =>
        {
            AsJson(changes.ToTable("SiteChanges").Property(change => change.Edits));
            AsJson(changes.Property(change => change.Circle));
            AsJson(changes.Property(change => change.Signature));
        });
        modelBuilder.Entity<QueuedBulletin>().ToTable("Bulletins").HasKey(bulletin => new { bulletin.Station, bulletin.Date, bulletin.HasData });
    }

    private static void DescribeStudies(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Study>(studies =>
        {
            studies.ToTable("Studies").HasIndex(study => study.Name).IsUnique();
            AsJson(studies.Property(study => study.Changes));
        });
        modelBuilder.Entity<StudySeason>(seasons =>
        {
            seasons.ToTable("StudySeasons").HasIndex(season => new { season.Station, season.MiddleDate });
            seasons.HasOne<Study>().WithMany().HasForeignKey(season => season.StudyId).OnDelete(DeleteBehavior.Restrict);
            AsJson(seasons.Property(season => season.KnownDates));
            AsJson(seasons.Property(season => season.Excuse));
        });
        modelBuilder.Entity<StoredRound>(rounds =>
        {
            rounds.ToTable("StudyRounds").HasKey(round => new { round.StudyId, round.Number });
            rounds.HasOne<Study>().WithMany().HasForeignKey(round => round.StudyId).OnDelete(DeleteBehavior.Restrict);
        });
        modelBuilder.Entity<StudyPlan>(plans =>
        {
            plans.ToTable("StudyPlans").HasKey(plan => new { plan.StudySeasonId, plan.Round });
            plans.HasOne<StudySeason>().WithMany().HasForeignKey(plan => plan.StudySeasonId).OnDelete(DeleteBehavior.Restrict);
            AsBytes(plans.Property(plan => plan.Probabilities));
            AsBytes(plans.Property(plan => plan.Predictions));
            AsBytes(plans.Property(plan => plan.Variances));
        });
        modelBuilder.Entity<StudyDraw>(draws =>
        {
            draws.ToTable("StudyDraws").HasKey(draw => new { draw.StudyId, draw.Number });
            draws.HasOne<StudySeason>().WithMany().HasForeignKey(draw => draw.StudySeasonId).OnDelete(DeleteBehavior.Restrict);
            draws.HasOne<Day>().WithMany().HasForeignKey(draw => draw.DayId).OnDelete(DeleteBehavior.Restrict);
        });
        modelBuilder.Entity<StoredPart>(parts =>
        {
            parts.ToTable("StudyParts").HasIndex(part => part.SurveyId);
            parts.HasOne<StudySeason>().WithMany().HasForeignKey(part => part.StudySeasonId).OnDelete(DeleteBehavior.Restrict);
            AsBytes(parts.Property(part => part.Days));
        });
    }

    private static void DescribeEvidence(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<CountingTry>(tries =>
        {
            tries.ToTable("Tries").HasIndex(attempt => new { attempt.Station, attempt.Date });
            AsJson(tries.Property(attempt => attempt.Source));
            AsJson(tries.Property(attempt => attempt.Scans));
            AsJson(tries.Property(attempt => attempt.Tracks));
        });
        modelBuilder.Entity<ImportRun>(runs =>
        {
            AsJson(runs.ToTable("ImportRuns").Property(run => run.Files));
            AsJson(runs.Property(run => run.Source));
        });
        modelBuilder.Entity<ImportEntry>(entries =>
        {
            entries.ToTable("ImportEntries").HasIndex(entry => new { entry.Station, entry.Date });
            entries.HasOne<ImportRun>().WithMany().HasForeignKey(entry => entry.ImportId).OnDelete(DeleteBehavior.Restrict);
            AsJson(entries.Property(entry => entry.Facts));
        });
        modelBuilder.Entity<Withdrawal>(withdrawals =>
        {
            withdrawals.ToTable("Withdrawals").HasIndex(withdrawal => new { withdrawal.Kind, withdrawal.TargetId }).IsUnique();
            AsJson(withdrawals.Property(withdrawal => withdrawal.Signature));
        });
        modelBuilder.Entity<Showing>(showings =>
        {
            showings.HasOne<DayReview>().WithMany().HasForeignKey(showing => showing.ReviewId).OnDelete(DeleteBehavior.Restrict);
            AsJson(showings.ToTable("Showings").Property(showing => showing.Scans));
        });
        modelBuilder.Entity<Acceptance>(acceptances =>
        {
            acceptances.ToTable("Acceptances").HasIndex(acceptance => acceptance.Station);
            AsJson(acceptances.Property(acceptance => acceptance.Days));
            AsJson(acceptances.Property(acceptance => acceptance.Signature));
        });
        modelBuilder.Entity<SetAside>(rulings =>
        {
            rulings.HasOne<Survey>().WithMany().HasForeignKey(ruling => ruling.SurveyId).OnDelete(DeleteBehavior.Restrict);
            AsJson(rulings.ToTable("SetAsides").Property(ruling => ruling.Signature));
        });
        AsJson(modelBuilder.Entity<SetAsideName>().ToTable("SetAsideNames").Property(ruling => ruling.Signature));
        modelBuilder.Entity<SettingsChange>().ToTable("SettingsChanges");
    }

    private static void AsJson<T>(PropertyBuilder<T> property) => property.HasConversion<JsonColumn<T>, ByReference<T>>();

    private static void AsBytes(PropertyBuilder<double[]> property) => property.HasConversion<NumbersColumn, ByReference<double[]>>();
}
