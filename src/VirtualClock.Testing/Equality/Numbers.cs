using System.Globalization;

namespace VirtualClock.Testing;

/// <summary>Moves numbers between types, since a map says 1 where a stream has 1L.</summary>
internal static class Numbers
{
    /// <summary>The number as one of the type; null if either is not numeric, or if the value would change.</summary>
    public static object? As(object? value, Type type)
    {
        if (value is null || !IsNumeric(value.GetType()) || !IsNumeric(type))
            return null;
        try
        {
            var converted = Convert.ChangeType(value, type, CultureInfo.InvariantCulture);
            return Convert.ChangeType(converted, value.GetType(), CultureInfo.InvariantCulture).Equals(value) ? converted : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    public static bool IsNumeric(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;
}
