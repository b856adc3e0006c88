namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Every setting. The options, the config keys, their help and their checks all come from this list.</summary>
internal sealed class SettingCatalog
{
    private readonly Setting _method;

    public SettingCatalog(IReadOnlyList<string> methodNames)
    {
        _method = MethodSettings.Method(new NameList(methodNames));
        All =
        [
            _method,
            .. PlateSettings.Position,
            MethodSettings.TargetDepth,
            .. SoilSettings.Diffusion,
            .. PlateSettings.Corrections,
            .. SoilSettings.Properties,
            .. MethodSettings.Tuning,
            .. ScreeningSettings.All,
            .. ColumnSettings.All,
            .. ReadingSettings.All.Select(setting => setting with { IsForReading = true }),
        ];
    }

    /// <summary>In the order of the help.</summary>
    public IReadOnlyList<Setting> All { get; }

    public Setting? Find(string name) => All.FirstOrDefault(setting => setting.Name == name);

    /// <summary>The checks that parsing cannot make: settings from a program, and settings that conflict.</summary>
    /// <returns>The settings, with names spelt as they are known.</returns>
    public SiteSettings Check(SiteSettings settings)
    {
        foreach (var setting in All)
        {
            if (setting.Number?.Get(settings) is { } value && !setting.Number.Allows(value))
            {
                throw new SettingsException(Invariant($"{setting.Name} is {value:G6}; it {setting.Number.Demand}"));
            }
        }

        SoilSettings.Check(settings);
        PlateSettings.Check(settings);
        ReadingSettings.Check(settings);
        return new Assignment(_method, string.Join(',', settings.Methods), _method.Name).ApplyTo(settings);
    }
}
