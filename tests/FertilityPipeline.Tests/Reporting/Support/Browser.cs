using System.Collections.Concurrent;
using FertilityPipeline.Reporting;
using PuppeteerSharp;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>
/// One tab for all of a class's tests. Each step fails on a console error, a dialog, or a request that leaves the site.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    /// <summary>The helpers that a test's scripts can call.</summary>
    private const string Helpers = """
        var texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent);
        var fig = title => [...document.querySelectorAll('figure')]
          .find(node => node.querySelector('h3').textContent.startsWith(title));
        var chart = title => echarts.getInstanceByDom(fig(title).querySelector('.chart'));
        var drawn = (title, index) => chart(title).getOption().series[index].data.map(point => point?.value ?? null);
        var press = (root, text) => [...root.querySelectorAll('button')]
          .find(node => node.textContent === text).click();
        var pick = (root, name, value) => {
          const menu = root.querySelector(`select[name="${name}"]`);
          menu.value = value;
          if (menu.value !== value) throw new Error(`${name} does not offer ${value}`);
          menu.dispatchEvent(new Event('change', { bubbles: true }));
        };
        """;

    private readonly ConcurrentQueue<string> _faults = new();
    private readonly TempFolder _downloads = new();
    private IBrowser? _browser;
    private IPage _page = null!;
    private string _site = "";

    public Task OpenCountry(string site, string code) => Open(site, $"country-{SiteFiles.IdOf(code)}.html");

    public async Task Open(string site, string file, int width = 1280)
    {
        Assert.SkipWhen(Chromium.Executable is null, "chromium is not on the PATH");
        await Start();
        _faults.Clear();
        _site = new Uri(site + Path.DirectorySeparatorChar).AbsoluteUri;
        await _page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await _page.GoToAsync(_site + file);
        await Do(Helpers);
    }

    public async Task Do(string script)
    {
        await _page.EvaluateExpressionAsync($"{script}; null");
        await _page.WaitForSelectorAsync(Chromium.Idle);
        Assert.Empty(_faults);
    }

    public Task<T> Read<T>(string expression) => _page.EvaluateExpressionAsync<T>(expression);

    public Task<string[]> Texts(string selector) => Read<string[]>($"texts('{selector}')");

    /// <summary>Moves the mouse over a chart's first line, and returns the tooltip.</summary>
    public async Task<string> Hover(string title, int index)
    {
        var at = await Read<decimal[]>(
            $$"""
            (() => {
              const node = fig('{{title}}').querySelector('.chart');
              node.scrollIntoView();
              const box = node.getBoundingClientRect();
              return [box.left + chart('{{title}}').convertToPixel({ xAxisIndex: 0 }, {{index}}), box.top + 70];
            })()
            """
        );
        await _page.Mouse.MoveAsync(at[0], at[1]);
        await _page.WaitForFunctionAsync($"() => fig('{title}').querySelector('.tip')");
        await Do("");
        return await Read<string>($"fig('{title}').querySelector('.tip').textContent");
    }

    public async Task<byte[]> Download(string title, string format)
    {
        Array.ForEach(Directory.GetFiles(_downloads.Root), File.Delete);
        await Do($"press(fig('{title}'), '{format}')");
        string[] Arrived() =>
            [
                .. Directory
                    .GetFiles(_downloads.Root, $"*.{format.ToLowerInvariant()}")
                    .Where(file => new FileInfo(file).Length > 0),
            ];
        Assert.True(SpinWait.SpinUntil(() => Arrived().Length > 0, TimeSpan.FromMinutes(1)), "Nothing was downloaded.");
        return File.ReadAllBytes(Arrived().Single());
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _downloads.Dispose();
    }

    private async Task Start()
    {
        if (_browser is not null)
        {
            return;
        }

        _browser = await Chromium.Launch();
        _page = (await _browser.PagesAsync())[0];
        _page.DefaultTimeout = _page.DefaultNavigationTimeout = 120_000;
        void Fault(bool isOne, string what) => Array.ForEach<string>(isOne ? [what] : [], _faults.Enqueue);
        _page.Console += (_, e) => Fault(e.Message.Type is ConsoleType.Error or ConsoleType.Warning, e.Message.Text);
        _page.PageError += (_, e) => Fault(true, e.Message);
        _page.RequestFailed += (_, e) => Fault(true, $"Failed: {e.Request.Url}");
        _page.Request += (_, e) =>
            Fault(
                !new[] { _site, "data:", "blob:" }.Any(start =>
                    e.Request.Url.StartsWith(start, StringComparison.Ordinal)
                ),
                $"Left the site: {e.Request.Url}"
            );
        _page.Dialog += (_, e) =>
        {
            Fault(true, $"Dialog: {e.Dialog.Message}");
            e.Dialog.Dismiss();
        };
        var session = await _page.CreateCDPSessionAsync();
        await session.SendAsync(
            "Browser.setDownloadBehavior",
            new Dictionary<string, string> { ["behavior"] = "allow", ["downloadPath"] = _downloads.Root }
        );
    }
}
