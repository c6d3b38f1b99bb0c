package report

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"racetune/internal/dev/testenv"
)

var screenshots = flag.String("screenshots", "", "a folder in which the browser test leaves its screenshots")

// inspection unfolds the page and describes it as a reader gets it.
const inspection = `(() => {
	document.querySelectorAll('details').forEach(d => d.open = true);
	const all = selector => [...document.querySelectorAll(selector)];
	const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 3 && a.bottom <= b.bottom + 3;
	return {
		Attacked: 'attacked' in window || all('script, img').length > 0,
		Overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
		Sections: all('section').map(s => s.id),
		Plots: all('svg').filter(s => s.getBoundingClientRect().width > 300).length,
		CutOff: all('svg text').filter(t => !inside(t.getBoundingClientRect(), t.ownerSVGElement.getBoundingClientRect())).map(t => t.textContent),
		ShowsName: document.querySelector('#test table').innerText.includes('<script>window.attacked=1</script>'),
	};
})()`

type inspected struct {
	Attacked, ShowsName bool
	Overflow, Plots     int
	Sections, CutOff    []string
}

func TestPageInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	chromium, dir := testenv.Program(t, "chromium"), written(t, hostileStudy())
	r, path := must(Read(dir)), filepath.Join(dir, FileName)
	check(t, r.Save(path))
	ctx := startBrowser(t, chromium)
	var requests atomic.Int32
	check(t, chromedp.Listen(ctx, func(event any) {
		if _, ok := event.(*network.EventRequestWillBeSent); ok {
			requests.Add(1)
		}
	}))
	// Without the page's own policy, only the escaping stands between a name and a script.
	must(chromedp.Call(ctx, page.SetBypassCSP, page.SetBypassCSPParams{Enabled: true}))
	widths := []int64{1280, 375}
	for _, width := range widths {
		check(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, 900), chromedp.Navigate("file://"+path)))
		got := must(chromedp.Run(ctx, chromedp.Evaluate[inspected](inspection)))
		sections := []string{"test", "progress", "race", "families", "curves", "importance", "classes", "failures", "repeat"}
		if got.Attacked || !got.ShowsName || got.Overflow > 0 || len(got.CutOff) > 0 || got.Plots != len(r.figures()) || !slices.Equal(got.Sections, sections) {
			t.Errorf("at width %d, with %d plots: %+v", width, len(r.figures()), got)
		}
		if *screenshots != "" {
			check(t, chromedp.Do(ctx, chromedp.Reload()))
			image := must(chromedp.Run(ctx, chromedp.FullScreenshot(100)))
			check(t, os.WriteFile(filepath.Join(*screenshots, fmt.Sprint(width, ".png")), image, 0o644))
		}
	}
	if n := int(requests.Load()); n != len(widths) && *screenshots == "" {
		t.Errorf("%d requests for %d views of the page", n, len(widths))
	}
}

func startBrowser(t *testing.T, chromium string) context.Context {
	t.Helper()
	const patience = 5 * time.Minute // on a loaded machine
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(chromium), chromedp.WSURLReadTimeout(patience), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for _, name := range []string{"headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(name, true))
	}
	ctx, stop := context.WithTimeout(context.Background(), patience)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}
