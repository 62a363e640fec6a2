namespace FertilityPipeline.Tests.Support
{
    public class FolderOrderTests
    {
        private const string Root = "FertilityPipeline.Tests.Support.Layered";

        private static readonly Type[] Sample =
        [
            .. typeof(FolderOrderTests)
                .Assembly.GetTypes()
                .Where(type => type.FullName!.StartsWith(Root, StringComparison.Ordinal)),
        ];

        [Fact]
        public void The_true_order_holds() => Assert.Empty(FolderOrder.Faults(Sample, Root, "Low", "High", ""));

        [Fact]
        public void A_use_within_a_lambda_in_a_subfolder_is_seen() =>
            Assert.Contains(
                "Deep.Middle uses a later",
                Assert.Single(FolderOrder.Faults(Sample, Root, "High", "Low", ""))
            );

        [Fact]
        public void A_use_by_a_nested_type_in_the_root_is_seen() =>
            Assert.Contains("Inner uses a later", Assert.Single(FolderOrder.Faults(Sample, Root, "Low", "", "High")));

        [Fact]
        public void The_root_must_be_listed_like_any_folder()
        {
            Assert.Contains("Top is in no listed", Assert.Single(FolderOrder.Faults(Sample, Root, "Low", "High")));
            Assert.Contains("Middle is in no listed", Assert.Single(FolderOrder.Faults(Sample, Root, "Low", "")));
        }

        [Fact]
        public void A_folder_that_is_gone_is_named() =>
            Assert.Equal(["'Gone' has no type."], FolderOrder.Faults(Sample, Root, "Low", "Gone", "High", ""));
    }
}

namespace FertilityPipeline.Tests.Support.Layered.Low
{
    internal sealed class Bottom<T>;
}

namespace FertilityPipeline.Tests.Support.Layered.High.Deep
{
    internal static class Middle
    {
        public static Func<object> Maker() => () => new Low.Bottom<int>();
    }
}

namespace FertilityPipeline.Tests.Support.Layered
{
    internal static class Top
    {
        internal static class Inner
        {
            public static object Make() => High.Deep.Middle.Maker();
        }
    }
}
