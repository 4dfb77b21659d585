namespace Roostcount.Measurement.Replay;

/// <summary>
/// The methods that can be replayed: ours, and those of the paper by Hamilton et al. (2025) with its baselines.
/// </summary>
public enum Method
{
    /// <summary>The day model, drawing one unit at a time.</summary>
    Adaptive,

    /// <summary>The paper's: q ∝ g, with a detector that changes, without replacement.</summary>
    Active,

    /// <summary>Σ g of the first detector, with no labels.</summary>
    Detector,

    /// <summary>Uniform, with replacement.</summary>
    Mc,

    /// <summary>Uniform, without replacement.</summary>
    McWor,

    /// <summary>DISCount: the first detector, with replacement, equal weights.</summary>
    Dis,

    /// <summary>The first detector, without replacement, lure weights.</summary>
    DisWor,

    /// <summary>A detector that changes, with replacement, sqrt weights.</summary>
    DisAis,

    /// <summary>q ∝ |f − g|, which only an oracle knows; lure weights.</summary>
    ActiveTesting,

    /// <summary>Σ g − N · mean(g − f): the first detector, uniform, without replacement.</summary>
    Ppi,

    /// <summary>A sample that is planned as a whole and drawn in rounds. Each number of labels is a survey of its own.</summary>
    Planned,
}
