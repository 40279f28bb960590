namespace CsCheck;

/// <summary>CsCheck 5 needs .NET 10. This gives the version before it the one newer name that the tests use.</summary>
internal static class OlderCsCheck
{
    extension(Gen)
    {
        public static Gen<T> OneOf<T>(params T[] values) => Gen.OneOfConst(values);
    }
}
