using System.Collections;
using System.Text;
using System.Text.Json;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Solving.Stored;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Tests.Solving;

/// <summary>
/// The records of formats 2 and 3. These texts are what files hold, so they may gain names but never lose or change one.
/// </summary>
public class StoredPlanTests
{
    private const string PlanText = """
        { "method": "hybrid", "estimator": "guided", "blockSize": 2,
          "layout": { "components": 1, "moments": 2, "extras": 3, "momentBand": 4, "scoredValue": 1, "byProducts": 5,
            "direct": true, "steps": true, "fault": true, "batched": true, "notes": true },
          "components": [ { "name": "xy", "scale": 2, "offset": 3, "terms": [ { "coefficient": 4, "powers": [-1, 1] } ],
            "magnitude": 5, "exact": 6,
            "derivative": { "yardstick": [ { "coefficient": 1, "powers": [1, 0] } ], "leverage": 2, "biasShare": 3,
              "stepBias": [ { "coefficient": 4, "powers": [0, 1] } ], "curvature": [ { "coefficient": 5, "powers": [1, 1] } ] },
            "opinions": [ { "method": "trees", "mean": 1, "standardError": 2, "truncation": 3 } ],
            "biases": [ { "source": "cells", "help": "refine", "size": 7, "share": 0.5, "extra": 2, "factor": 8,
              "dwindles": true, "errors": -3 } ] } ],
          PARTS "momentOffsets": [1, "Infinity"], "settings": { "Some Name": 0.1 }, "tables": { "grid": [1e-300] },
          "stepsPerTree": 9, "scoresAreExact": true, "isNonNegative": true, "isRatio": true, "advice": "a",
          "knownUnreliable": "b", "withheld": "c", "remark": "d", "unseen": { "largestScore": 10, "source": "e", "help": "f" },
          "fewestRealizations": 11, "tooFewReason": "g", "divisorReason": "j",
          "generations": 12, "contraction": 0.5, "divergenceAdvice": "h",
          "truncationAdvice": "i", "lostFlights": { "center": { "x": 1, "y": 2, "z": 3 }, "halfSide": 4 }, "tolerance": 13,
          "stage": { "number": 14, "reviewAt": 15, "aim": 0.01, "stepsToGoal": 16 }, "provisional": "k" }
        """;

    private const string LabelText = """
        { "name": "a", "quantity": "b", "unit": "c", "time": 1, "position": { "x": 1, "y": 2, "z": 3 },
          "velocity": { "x": 4, "y": 5, "z": 6 }, "speedAbove": 7, "energyAbove": 8, "radiusAbove": 9, "surface": "d",
          "species": "e", "sweep": [ { "key": "f", "text": "g", "numbers": [10], "unit": "h" } ],
          "input": { "key": "i", "value": 11, "unit": "j", "isSource": true, "isMap": true, "entry": "k", "deviation": 12 } }
        """;

    [Fact]
    public void A_plan_is_stored_whole()
    {
        string inner = PlanText.Replace("PARTS", "");
        string text = PlanText.Replace("PARTS", $"\"parts\": [{inner}], \"paired\": [{inner}],");
        var plan = StoredJson.Read<StoredPlan>(Encoding.UTF8.GetBytes(text)).Load();
        AssertSame(text, StoredPlan.Of(plan));
        AssertAllSet(plan with { Head = [default] }, new Plan { Layout = default, Components = [] });
        AssertAllSet(plan.Layout, default(ScoreLayout));
        AssertAllSet(plan.Components[0], new ComponentReading());
        AssertAllSet(plan.Components[0].Biases[0], new Bias("", ""));
    }

    [Fact]
    public void A_label_is_stored_whole()
    {
        var label = StoredJson.Read<StoredLabel>(Encoding.UTF8.GetBytes(LabelText)).Load();
        AssertSame(LabelText, StoredLabel.Of(label));
        AssertAllSet(label, new ResultLabel("", "", "", null));
    }

    private static void AssertSame<T>(string text, T stored)
    {
        string written = Encoding.UTF8.GetString(StoredJson.Write(stored));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(text), JsonElement.Parse(written)), written);
    }

    /// <summary>This fails for a new property until it has its place in the stored record.</summary>
    private static void AssertAllSet<T>(T loaded, T blank) => Assert.All(
        typeof(T).GetProperties().Where(property => property.CanWrite),
        property => Assert.False(
            property.GetValue(loaded) is ICollection { Count: 0 } || Equals(property.GetValue(loaded), property.GetValue(blank)),
            property.Name));
}
