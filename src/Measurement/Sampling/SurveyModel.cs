namespace Roostcount.Measurement.Sampling;

/// <summary>
/// Keeps a survey's model up to date. It is taught only when it is asked, with the labels in the order they came.
/// </summary>
/// <param name="labels">The survey's own array of f, which is null for a unit without a label.</param>
internal sealed class SurveyModel(Sampler sampler, double?[] labels)
{
    private readonly List<int> _labelledInOrder = [];
    private IProposer? _proposer;
    private int _labelsLearned;

    /// <summary>Notes that a unit has been given its first label.</summary>
    public void NoteLabel(int unit) => _labelledInOrder.Add(unit);

    /// <summary>Has the model learn every label afresh, as it must when a label is corrected or the detector changes.</summary>
    public void Reset() => _proposer = null;

    /// <summary>Fills in doubt, m and v for the units that are asked about, and 0 for the others.</summary>
    public void Propose(DetectorCounts detector, ReadOnlySpan<bool> asked, Belief into)
    {
        if (_proposer is null)
        {
            _proposer = sampler.Start(detector);
            _labelsLearned = 0;
        }

        for (; _labelsLearned < _labelledInOrder.Count; _labelsLearned++)
        {
            // A label without a g says nothing about the detector.
            var unit = _labelledInOrder[_labelsLearned];
            if (detector[unit] is not null)
            {
                _proposer.Learn(unit, labels[unit]!.Value);
            }
        }

        _proposer.Propose(asked, into);
    }
}
