using System.Numerics.Tensors;

namespace Roostcount.Tracking.Scoring;

/// <summary>A network of one hidden layer that gives a logit.</summary>
/// <param name="Weights">For each hidden unit its inputs' weights, its bias and its output weight; last, the output's bias.</param>
internal sealed record Perceptron(int Inputs, float[] Weights)
{
    private const int Batch = 64;
    private const float Rate = 0.006f,
        Decay = 0.03f;

    private int Stride => Inputs + 2;

    public float Logit(float[] features)
    {
        var logit = Weights[^1];
        for (var at = 0; at < Weights.Length - 1; at += Stride)
        {
            logit += Weights[at + Inputs + 1] * Activation(features, at);
        }

        return logit;
    }

    /// <summary>AdamW on the log loss, with a rate that falls to zero.</summary>
    public static Perceptron Train(IReadOnlyList<(float[] Features, bool IsRoost)> examples, int hidden, int steps, Random random)
    {
        var inputs = examples[0].Features.Length;
        var net = new Perceptron(
            inputs,
            [.. Enumerable.Range(0, hidden * (inputs + 2) + 1).Select(_ => 0.4f * (random.NextSingle() - 0.5f))]
        );
        var (weights, gradient, first, second) = (
            net.Weights,
            new float[net.Weights.Length],
            new float[net.Weights.Length],
            new float[net.Weights.Length]
        );
        for (var step = 0; step < steps; step++)
        {
            Array.Clear(gradient);
            for (var example = 0; example < Batch; example++)
            {
                var (features, isRoost) = examples[random.Next(examples.Count)];
                net.AddGradient(features, 1 / (1 + MathF.Exp(-net.Logit(features))) - (isRoost ? 1 : 0), gradient);
            }

            var rate = Rate * Math.Min(step / 100f, 1 - (float)step / steps);
            for (var index = 0; index < weights.Length; index++)
            {
                first[index] = float.Lerp(first[index], gradient[index], 0.1f);
                second[index] = float.Lerp(second[index], gradient[index] * gradient[index], 0.01f) + 1e-12f;
                weights[index] -= rate * (first[index] / (MathF.Sqrt(second[index]) + 1e-3f) + Decay * weights[index]);
            }
        }

        return net with
        {
            Weights = Array.ConvertAll(weights, weight => MathF.Round(weight, 4)),
        };
    }

    private float Activation(float[] features, int at) =>
        MathF.Max(0, TensorPrimitives.Dot(Weights.AsSpan(at, Inputs), features) + Weights[at + Inputs]);

    private void AddGradient(float[] features, float error, float[] gradient)
    {
        gradient[^1] += error;
        for (var at = 0; at < Weights.Length - 1; at += Stride)
        {
            if (Activation(features, at) is > 0 and var activation)
            {
                var back = error * Weights[at + Inputs + 1];
                TensorPrimitives.MultiplyAdd(features, back, gradient.AsSpan(at, Inputs), gradient.AsSpan(at, Inputs));
                gradient[at + Inputs] += back;
                gradient[at + Inputs + 1] += error * activation;
            }
        }
    }
}
