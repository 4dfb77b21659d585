using Microsoft.Playwright;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>Text that is typed outside a field is never a command.</summary>
public sealed class TypingTests() : OpenMorning
{
    private const int Notes = 200;
    private const int LongPauseMs = 2000;

    private static readonly (string Note, int MsAKey)[] Slips =
    [
        ("clutter near the radar", 110),
        ("unsure about this one", 110),
        ("dense ring", 110),
        ("rain to the west", 110),
        ("1 big roost near the bay", 110),
        ("east ring", 420),
        ("no rain today", 110),
    ];

    // Most of these are made of nothing but keys that are commands.
    private static readonly string[] Words = (
        "clutter haze clear dead late rare east tracks two the ex na ur jet sea sun use red due exact 1st 2x 3rd 12 57 150 2? a-d [sic] +/- "
        + "rain no light unsure dense faint ring AP ρhv été ok"
    ).Split(' ');

    // By itself each of these is a command, but it may begin a note.
    private static readonly string[] Openings = ["1", "2", "7", "a", "x", "n", "c", "t", "u", "?", "-"];

    private ILocator DayNote => Desk.Page.GetByLabel("Note on this day");

    private static IEnumerable<(string Note, int MsAKey)> VariedNotes(Random random) =>
        Slips.Concat(
            Enumerable.Range(0, Notes - Slips.Length).Select(index =>
            {
                string[] opening = random.Next(4) == 0 ? random.GetItems(Openings, 1) : [];
                var note = string.Join(" ", [.. opening, Words[index % Words.Length], .. random.GetItems(Words, random.Next(2))]);
                return (random.Next(3) == 0 ? char.ToUpperInvariant(note[0]) + note[1..] : note, random.Next(60, 451));
            })
        );

    private async Task Type(string text, int msAKey)
    {
        var keys = await Desk.Page.Context.NewCDPSessionAsync(Desk.Page);
        foreach (var key in text)
        {
            // Playwright sends no key for a letter that an American keyboard lacks.
            await (char.IsAscii(key)
                ? Desk.Page.Keyboard.TypeAsync($"{key}")
                : keys.SendAsync("Input.dispatchKeyEvent", new() { ["type"] = "keyDown", ["key"] = $"{key}", ["text"] = $"{key}" }));
            await Desk.Page.Clock.FastForwardAsync(msAKey);
        }

        await keys.DetachAsync();
    }

    [SlowFact]
    public async Task Two_hundred_notes_change_no_label_or_circle_submit_nothing_and_are_found_whole()
    {
        await DrawRoost();
        var before = await Draft(draft => draft.Tracks[^1].Number is null);
        await Desk.StopClock();
        var random = new Random(21);
        foreach (var (index, (note, msAKey)) in VariedNotes(random).Index())
        {
            var (hasTrack, hasEnter) = (random.Next(2) == 0, random.Next(2) == 0 || index == 0);
            await DayNote.FillAsync("");
            await Desk.Page.Keyboard.PressAsync("Escape");
            await Desk.Page.Keyboard.PressAsync("Tab");
            await Desk.Page.Keyboard.PressAsync(hasTrack ? "ArrowLeft" : "Escape");

            await Type(hasEnter ? $"{note}\n" : note, msAKey);

            await Desk.Page.Clock.FastForwardAsync(LongPauseMs);
            Assert.Equal(note, await DayNote.InputValueAsync());
            Assert.Equivalent(before.Tracks, (await Draft(draft => draft.Notes == note)).Tracks, strict: true);
            Assert.Empty(await Desk.Read("dialog[open], .hint:not(:empty), :is(.timeline, .sidebar) [aria-pressed=true]", "textContent"));
        }

        Assert.DoesNotContain(Desk.Requests, url => url.EndsWith("/reviews", StringComparison.Ordinal));
        Assert.Empty(Desk.Errors);
    }

    [SlowFact]
    public async Task The_hesitant_start_of_a_note_is_named_and_can_be_put_back_and_tab_then_goes_on_to_the_next_track()
    {
        await Desk.Press("Tab");
        await Desk.StopClock();
        await Type("1", 110);
        await Desk.Page.Clock.RunForAsync(900);
        await Type("st ring is faint", 110);
        await Desk.Sees("#toast", "“1”, just before it, was taken as commands");
        await Desk.Click("That was text too");
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        Assert.Equal(TrackLabel.SwallowRoost, (await Draft(draft => draft.Notes == "1st ring is faint")).Tracks[0].Label);

        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        await Type("ok", 110);
        await Desk.Page.Keyboard.PressAsync("Tab");
        await Type("5", 110);
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        var draft = await Draft(draft => draft.Tracks.Any(track => track.Label == TrackLabel.ApRoost));
        Assert.Equal(("1st ring is faint ok", TrackLabel.SwallowRoost), (draft.Notes, draft.Tracks[0].Label));
        await Desk.SeesNo("#toast .remark");
    }

    [SlowFact]
    public async Task Text_leaves_undo_and_redo_as_they_were_and_can_be_removed_while_commands_stay_quick()
    {
        await Desk.Press("Tab", "5", "Tab", "7", "u");
        await Desk.StopClock();
        await Type("unsure", 110);
        await Desk.Sees("#toast", "went into the day's note");
        await Desk.Click("Remove it");
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        Assert.Equal("", await DayNote.InputValueAsync());
        await Desk.Sees(".tracks", "AP-roost");

        // One command repeated, a label with a change of view, and keys that Tab parts are no text.
        await Type("uuu", 110);
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        await Desk.SeesNo(".tracks li:has-text('AP-roost')");
        await Type("3z", 110);
        await Desk.Page.Keyboard.PressAsync("Shift+Tab");
        await Type("4\n", 110);
        await Desk.Sees("#toast", "Take back");
        var day = await Site.Day(Morning);
        Assert.Equal(["UnknownNoiseRoost", "WeatherRoost"], day.Tracks.Take(2).Select(track => $"{track.Label}"));
        Assert.Null(day.Reviews[0].Notes);
    }

    [SlowFact]
    public async Task No_question_takes_a_key_from_before_it_was_seen_or_the_Enter_that_ends_a_sentence()
    {
        await Desk.StopClock();
        await Type("n\n\n\n", 450);
        await Desk.Sees("dialog", "Not done yet");

        // Text that begins late still takes the question away, so that a later Enter finds none to answer.
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        await Type("o rain today\n\n", 110);
        await Desk.SeesNo("dialog");
        await Desk.Sees("#toast", "Not submitted");
        Assert.Equal("o rain today", await DayNote.InputValueAsync());

        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        await Type("c", LongPauseMs);
        await Desk.Page.Clock.RunForAsync(LongPauseMs);
        await Type("heavy rain\n", LongPauseMs);
        await Desk.Sees("dialog", "Not done yet");
        Assert.DoesNotContain(Desk.Requests, url => url.EndsWith("/reviews", StringComparison.Ordinal));
        await Desk.Page.Keyboard.PressAsync("Enter");
        await Desk.Sees("#toast", "cannot be judged");
        Assert.Equal("heavy rain", (await Site.Day(Morning)).Reviews[0].Reason);
    }

    [SlowFact]
    public async Task A_tracks_note_stays_with_it_while_the_mouse_crosses_another()
    {
        var tracks = (await Site.Day(Morning)).Tracks;
        await Desk.Press("ArrowRight", "ArrowRight");
        await Desk.PointAt(PlaceOf(tracks[0].Boxes[^1]));
        await Desk.Sees(".chosen h3", "Track 1");
        await Desk.Press("F2");
        await Desk.Page.Keyboard.TypeAsync("faint ");
        await Desk.PointAt(PlaceOf(tracks[1].Boxes[^1]));
        await Desk.Page.Keyboard.TypeAsync("but real");

        Submission draft = await Draft(draft => draft.Tracks.Any(track => track.Note?.EndsWith("real", StringComparison.Ordinal) == true));
        Assert.Equal(["faint but real", null], draft.Tracks.Take(2).Select(track => track.Note));
    }
}
