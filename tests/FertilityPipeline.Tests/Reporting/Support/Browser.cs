using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Commons;
using FertilityPipeline.Reporting;
using PuppeteerSharp;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>The tests that share the browser.</summary>
[CollectionDefinition(nameof(Browser))]
public sealed class InBrowser : ICollectionFixture<Browser>;

/// <summary>
/// One tab for all tests. Each step fails on a console error, a dialog, or a request that leaves the site.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    /// <summary>
    /// The helpers that a test's scripts can call. A figure is known by its ID, and a menu by its key.
    /// </summary>
    private const string Helpers = """
        var texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent);
        var fig = id => document.getElementById(id);
        var chart = id => echarts.getInstanceByDom(fig(id).querySelector('.chart'));
        var drawn = (id, index) => chart(id).getOption().series[index].data.map(point => point?.value ?? point)
          .map(value => (typeof value === 'number' ? value : null));
        var press = (root, text) => [...root.querySelectorAll('button')]
          .find(node => node.textContent === text).click();
        var menu = key => document.querySelector(`select[name="${key}"]`);
        var pick = (key, value) => {
          menu(key).value = value;
          if (menu(key).value !== value) throw new Error(`${key} does not offer ${value}`);
          menu(key).dispatchEvent(new Event('change', { bubbles: true }));
        };
        """;

    /// <summary>All that a reader can see: the text, each control's state, and what the charts draw.</summary>
    private const string View = """
        JSON.stringify([
          document.querySelector('main').innerText,
          [...document.querySelectorAll('main select, main input')].map(control => control.value),
          [...document.querySelectorAll('[aria-pressed], [aria-sort]')].map(node => node.ariaPressed ?? node.ariaSort),
          [...document.querySelectorAll('figure')]
            .map(node => chart(node.id)?.getOption().series.map(line => line.data)),
        ])
        """;

    private readonly ConcurrentQueue<string> _faults = new();
    private readonly TempFolder _downloads = new();
    private IBrowser? _browser;
    private IPage _page = null!;
    private string _site = "";

    /// <summary>The page's file, and its choices.</summary>
    public Task<string> Address() => Read<string>("location.href.slice(location.href.lastIndexOf('/') + 1)");

    public Task OpenCountry(string site, string code, string choices = "", int width = 1280) =>
        Open(site, $"country-{SiteFiles.IdOf(code)}.html#{choices}", width);

    /// <summary>As a link does: nothing is left of the page before.</summary>
    public async Task Open(string site, string address, int width = 1280)
    {
        Assert.SkipWhen(Chromium.Executable is null, "chromium is not on the PATH");
        await Start();
        await _page.GoToAsync("about:blank");
        _faults.Clear();
        _site = new Uri(site + Path.DirectorySeparatorChar).AbsoluteUri;
        await _page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await _page.GoToAsync(_site + address);
        await Do("");
    }

    public async Task Do(string script)
    {
        await _page.EvaluateExpressionAsync($"{script}; null");
        await _page.WaitForSelectorAsync(Chromium.Idle);
        Assert.Empty(_faults);
    }

    public Task Pick(string key, string value) => Do($"pick('{key}', '{value}')");

    public async Task Back()
    {
        await _page.EvaluateExpressionAsync(
            "new Promise(done => { addEventListener('hashchange', () => done(null), { once: true }); history.back(); })"
        );
        await Do("");
    }

    public async Task Reload()
    {
        await _page.ReloadAsync();
        await Do("");
    }

    /// <summary>Key by key, as a reader does.</summary>
    public async Task Type(string selector, string text)
    {
        await _page.TypeAsync(selector, text);
        await Do("");
    }

    public async Task Press(string key, bool leavesPage = false)
    {
        var arrival = leavesPage ? _page.WaitForNavigationAsync() : Task.CompletedTask;
        await _page.Keyboard.PressAsync(key);
        await arrival;
        await Do("");
    }

    public Task<T> Read<T>(string expression) => _page.EvaluateExpressionAsync<T>(expression);

    public Task<string[]> Texts(string selector) => Read<string[]>($"texts('{selector}')");

    public Task<string[]> Options(string key) => Read<string[]>($"[...menu('{key}').options].map(each => each.value)");

    /// <summary>The cells of each row of the table with this label.</summary>
    public Task<string[][]> Table(string label) =>
        Read<string[][]>(
            $"[...document.querySelectorAll('[aria-label^=\"{label}\"] tbody tr')]"
                + ".map(row => [...row.cells].map(cell => cell.textContent))"
        );

    public Task<string> Snapshot() => Read<string>(View);

    /// <summary>What axe-core finds, under its usual rules and those of WCAG 2.2.</summary>
    public async Task<string[]> AccessibilityFaults()
    {
        await _page.EvaluateExpressionAsync($"{new BundledAxeScriptProvider().GetScript()}; null");
        return await Read<string[]>(
            "axe.run({ preload: false, resultTypes: ['violations'], rules: { 'target-size': { enabled: true } } })"
                + ".then(found => found.violations.map(fault => `${fault.id}: ${fault.nodes[0].html}`))"
        );
    }

    /// <summary>Prints the page, and then reads it as it is laid out on paper.</summary>
    public async Task<T> ReadInPrint<T>(string expression)
    {
        await _page.PdfDataAsync();
        await _page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
        try
        {
            return await Read<T>(expression);
        }
        finally
        {
            await _page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Screen);
        }
    }

    /// <summary>Moves the mouse over a chart's first line, and returns the tooltip.</summary>
    public async Task<string> Hover(string figure, int index)
    {
        var at = await Read<decimal[]>(
            $$"""
            (() => {
              const node = fig('{{figure}}').querySelector('.chart');
              node.scrollIntoView();
              const box = node.getBoundingClientRect();
              return [box.left + chart('{{figure}}').convertToPixel({ xAxisIndex: 0 }, {{index}}), box.top + 70];
            })()
            """
        );
        await _page.Mouse.MoveAsync(at[0], at[1]);
        await _page.WaitForFunctionAsync($"() => fig('{figure}').querySelector('.tip')");
        await Do("");
        return await Read<string>($"fig('{figure}').querySelector('.tip').textContent");
    }

    public async Task<(string Name, byte[] Content)> Download(string figure, string format)
    {
        Array.ForEach(Directory.GetFiles(_downloads.Root), File.Delete);

        // Chromium drops downloads that a script starts in quick succession, and takes those of a real click.
        var button = await _page.EvaluateExpressionHandleAsync(
            $"[...fig('{figure}').querySelectorAll('button')].find(node => node.textContent === '{format}')"
        );
        await ((IElementHandle)button).ClickAsync();
        await Do("");
        string[] Arrived() =>
            [
                .. Directory
                    .GetFiles(_downloads.Root, $"*.{format.ToLowerInvariant()}")
                    .Where(file => new FileInfo(file).Length > 0),
            ];
        Assert.True(SpinWait.SpinUntil(() => Arrived().Length > 0, TimeSpan.FromMinutes(1)), "Nothing was downloaded.");
        return (Path.GetFileName(Arrived().Single()), File.ReadAllBytes(Arrived().Single()));
    }

    internal async Task<List<Row>> Csv(string figure) =>
        Row.Parse(Encoding.UTF8.GetString((await Download(figure, "CSV")).Content).TrimStart('\uFEFF'));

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
        await _page.EvaluateExpressionOnNewDocumentAsync(Helpers);
        void Fault(bool isOne, string what) => Array.ForEach<string>(isOne ? [what] : [], _faults.Enqueue);
        _page.Console += (_, e) => Fault(e.Message.Type is ConsoleType.Error or ConsoleType.Warning, e.Message.Text);
        _page.PageError += (_, e) => Fault(true, e.Message);
        _page.RequestFailed += (_, e) => Fault(true, $"Failed: {e.Request.Url}");
        _page.Request += (_, e) =>
            Fault(
                !new[] { _site, "data:", "blob:", "about:" }.Any(start =>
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
