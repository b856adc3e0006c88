using System.Reflection;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Python.Exchange;

namespace SoilHeat.Hpc.Python.Operations;

/// <summary>
/// A soil property at each water content. The models, their parameters and their defaults are read from the library's
/// methods that make a <see cref="MoistureCurve"/>.
/// </summary>
internal static class SoilCall
{
    public static JsonObject? Run(Request request)
    {
        var arrays = new ArrayPair(request);
        var given = request.ReadKeywords();
        var model = ModelOf(PropertyOf(request.Function), given);
        var parameters = model.GetParameters();
        var names = Array.ConvertAll(parameters, parameter => Spelling.OfParameter(parameter.Name!));
        var advice = $"Its parameters: {(names.Length > 0 ? Wording.List(names) : "none")}.";
        given.RequireAmong([.. names, "model"], $"The model {Spelling.Word(model.Name)}", advice);
        var arguments = Array.ConvertAll(parameters, parameter => ArgumentFor(parameter, given));
        try
        {
            var curve = (MoistureCurve)model.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
            curve.At(arrays.Input, arrays.Output);
            return null;
        }
        catch (ArgumentException refusal)
        {
            throw arrays.Explain(refusal);
        }
    }

    private static Type PropertyOf(string function) =>
        function switch
        {
            "thermal_conductivity" => typeof(ThermalConductivity),
            "heat_capacity" => typeof(HeatCapacity),
            "thermal_diffusivity" => typeof(ThermalDiffusivity),
            "pf" => typeof(WaterRetention),
            _ => throw new NotSupportedException(function),
        };

    private static MethodInfo ModelOf(Type property, Keywords given)
    {
        var models = Array.FindAll(property.GetMethods(), method => method.ReturnType == typeof(MoistureCurve));
        var words = Array.ConvertAll(models, model => Spelling.Word(model.Name));
        var chosen = given.Choice("model", words);
        if (chosen is null && models.Length > 1)
        {
            throw new KeywordException($"model= is missing. Give one of {Wording.List(words)}.");
        }

        return models[chosen ?? 0];
    }

    private static object? ArgumentFor(ParameterInfo parameter, Keywords given)
    {
        var name = Spelling.OfParameter(parameter.Name!);
        if (parameter.HasDefaultValue && given.Text(name) is null)
        {
            return parameter.DefaultValue;
        }

        return parameter.ParameterType.IsEnum ? given.Member(name, parameter.ParameterType) : given.Number(name);
    }
}
