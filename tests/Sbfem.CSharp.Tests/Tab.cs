using System.Collections.Concurrent;
using System.Globalization;
using PuppeteerSharp;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>What the page says under the pointer: the value, its doubt, and the place.</summary>
internal sealed record Pointed(double Value, double Doubt, Point At);

/// <summary>A page from disk in a headless Chromium. Each action waits until the model is drawn again.</summary>
internal sealed class Tab : IDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];
    private static readonly Lazy<IBrowser> Browser = new(Launch);
    private readonly ConcurrentQueue<string> faults = new();
    private readonly IPage page = Wait(Browser.Value.NewPageAsync());

    public Tab(string path, int width = 1000)
    {
        var address = new Uri(path).AbsoluteUri;
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, logged) => Note(logged.Message.Type == ConsoleType.Error || logged.Message.Text.Contains("THREE", StringComparison.Ordinal), logged.Message.Text);
        page.Request += (_, sent) => Note(sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal), sent.Request.Url);
        page.SetViewportAsync(new() { Width = width, Height = 640 }).Wait();
        Wait(page.GoToAsync(address));
        Wait(page.WaitForSelectorAsync(".stage[aria-busy]"));
        Settle();
    }

    /// <summary>Tells two pictures of the model apart.</summary>
    public string Picture => Ask<string>("() => document.querySelector('.stage canvas').toDataURL()");

    /// <summary>Skips a check before it solves anything, if there is no browser.</summary>
    public static void Require() => _ = Browser.Value;

    public T Ask<T>(string function, params object[] arguments) => Wait(page.EvaluateFunctionAsync<T>(function, arguments));

    /// <summary>The texts of the elements that can be seen.</summary>
    public string[] Texts(string selector) => Ask<string[]>("selector => [...document.querySelectorAll(selector)].filter(own => own.checkVisibility()).map(own => own.textContent)", selector);

    public string[] Options(string list) => Ask<string[]>("list => [...document.querySelector(list).options].map(own => own.text)", list);

    public string ValueOf(string control) => Ask<string>("control => document.querySelector(control).value", control);

    public void Click(string selector) => Act(page.ClickAsync(selector));

    public void Choose(string list, string text) => Act(page.SelectAsync(list, text));

    /// <summary>Presses a key in a control, as End to move a slider.</summary>
    public void Press(string control, string key)
    {
        page.FocusAsync(control).Wait();
        Act(page.Keyboard.PressAsync(key));
    }

    public void Type(string field, string text)
    {
        Ask<bool>("field => { document.querySelector(field).select(); return true; }", field);
        page.TypeAsync(field, text).Wait();
        Press(field, "Enter");
    }

    public void Drag()
    {
        MoveTo(0.3, 0.3);
        page.Mouse.DownAsync().Wait();
        MoveTo(0.36, 0.35);
        Act(page.Mouse.UpAsync());
    }

    public void Zoom()
    {
        MoveTo(0.5, 0.5);
        Act(page.Mouse.WheelAsync(0, -300));
    }

    public void ClickAt(double across, double down)
    {
        MoveTo(across, down);
        page.Mouse.DownAsync().Wait();
        Act(page.Mouse.UpAsync());
    }

    /// <summary>Points at shares of the model's width and height. Null beside the body, on a mark, and where there is no value.</summary>
    public Pointed? PointAt(double across, double down)
    {
        MoveTo(across, down);
        if (Texts(".tip > *") is not [['≈', ' ', .. var value], ['a', 't', ' ', '(', .. var place, ')']])
        {
            return null;
        }

        var (at, numbers) = (Array.ConvertAll(place.Split(','), Number), Array.ConvertAll(value.Split('±'), Number));
        return new(numbers[0], numbers[1], new(at[0], at[1], at.ElementAtOrDefault(2)));
    }

    /// <summary>What it says at those places of a grid that have a value.</summary>
    public Pointed[] PointAll(int across, int down) =>
        [.. Enumerable.Range(0, across * down).Select(i => PointAt(0.36 + (0.28 * (i % across) / (across - 1)), 0.3 + (0.4 * (i / across) / (down - 1)))).OfType<Pointed>()];

    /// <summary>The value and the place that pointing at a mark gives.</summary>
    public string[] PointAtMark(string mark)
    {
        Act(page.HoverAsync(mark));
        return Texts(".tip > *");
    }

    /// <summary>The colour of the model at shares of its width and height, as CSS writes it.</summary>
    public string ColourAt(double across, double down) => Ask<string>("""
        (across, down) => {
          const canvas = document.querySelector('.stage canvas'), copy = new OffscreenCanvas(1, 1).getContext('2d');
          copy.drawImage(canvas, -Math.floor(across * canvas.width), -Math.floor(down * canvas.height));
          return `rgb(${[...copy.getImageData(0, 0, 1, 1).data].slice(0, 3).join(', ')})`;
        }
        """, across, down);

    public void Changes(Action action, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(action))] string call = "")
    {
        var before = Picture;
        action();
        That(Picture != before, $"{call} changes the picture");
    }

    public void WaitUntil(string condition, params object[] arguments) => Wait(page.WaitForFunctionAsync(condition, arguments));

    public void AsOnPaper() => Act(page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print));

    /// <summary>There has been no error in the console, and no request for anything but the page.</summary>
    public void RequireQuiet() => That(faults.IsEmpty, string.Join('\n', faults));

    public void Dispose() => page.CloseAsync().Wait();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private static IBrowser Launch()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = Environment.GetEnvironmentVariable("SBFEM_BROWSER") ?? Programs.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (program is null)
        {
            const string Reason = "The checks of pages in a browser are skipped. Install chromium, or name a browser in SBFEM_BROWSER.";
            Console.Error.WriteLine(Reason);
            throw new SkipException(Reason);
        }

        // Without a graphics card, WebGL needs the software renderer. Chromium refuses to run as root with its sandbox.
        string[] options = ["--enable-unsafe-swiftshader", "--disable-component-update", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()];
        var browser = Wait(Puppeteer.LaunchAsync(new() { ExecutablePath = program, Args = options }));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => browser.CloseAsync().Wait();
        return browser;
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }

    private void MoveTo(double across, double down)
    {
        var box = Ask<double[]>("() => { const stage = document.querySelector('.stage'); stage.scrollIntoView({ block: 'nearest' }); const { x, y, width, height } = stage.getBoundingClientRect(); return [x, y, width, height]; }");
        page.Mouse.MoveAsync((decimal)(box[0] + (across * box[2])), (decimal)(box[1] + (down * box[3]))).Wait();
    }

    private void Act(Task action)
    {
        action.Wait();
        Settle();
    }

    private void Settle() => Ask<bool>("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))");
}
