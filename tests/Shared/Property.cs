using CsCheck;

namespace EdpPlatform.Testing;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own Sample seeds only its first.</summary>
    public static void Holds<T>(this Gen<T> inputs, int cases, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (var index = 0; index < cases; index++)
        {
            var input = inputs.Generate(random, null, out _);
            try
            {
                check(input);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {index} fails: {Check.Print(input)}", error);
            }
        }
    }

    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
}
