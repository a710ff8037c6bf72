//go:build unix

package render_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
)

func TestInABrowser(t *testing.T) {
	b := openBrowser(t)
	for name, test := range map[string]func(*browser){
		"the page steps through a run":         stepThroughARun,
		"the page plays to its end":            playToTheEnd,
		"labels stay text":                     showMarkup,
		"an SVG has the canvas's shapes":       drawShapes,
		"an animation shows one frame at once": animate,
	} {
		t.Run(name, func(t *testing.T) {
			b.T = t
			test(b)
		})
	}
}

func (b *browser) openPage(film render.Film, width, height int) {
	b.Helper()
	path, _, _ := save(b.T, "a.html", film)
	b.open(path, width, height, 1)
	b.await("!play.disabled")
}

// wantFrame compares the page with a frame: its controls, its sentence and every letter of its picture.
func (b *browser) wantFrame(film render.Film, k int) {
	b.Helper()
	var letters strings.Builder
	_, runs := parseSVG(b.T, render.Film{Frames: film.Frames[k : k+1]})
	for _, run := range runs {
		letters.WriteString(run.Text)
	}
	b.want("slider.value", strconv.Itoa(k))
	b.want("place.textContent", film.Frames[k].Place)
	b.want("text.textContent", film.Frames[k].Text)
	b.want("[...picture.querySelectorAll('text')].map(run => run.textContent).join('')", letters.String())
}

func stepThroughARun(b *browser) {
	film := shoot(b.T, scene.Opening{At: 2}, scene.Shot{Take: scene.WholeRun, AtGiven: true})
	last := len(film.Frames) - 1
	b.openPage(film, 1280, 720)
	b.wantFrame(film, 2)
	b.want("document.documentElement.scrollHeight", "720")
	for _, step := range []struct {
		key   string
		frame int
	}{{"ArrowRight", 3}, {"ArrowLeft", 2}, {"End", last}, {"ArrowRight", last}, {"Home", 0}, {"ArrowLeft", 0}} {
		b.press(step.key)
		b.wantFrame(film, step.frame)
	}
	b.click("next")
	b.wantFrame(film, 1)
	b.click("back")
	b.wantFrame(film, 0)

	b.click("slider")
	middle, _ := strconv.Atoi(b.eval("slider.value"))
	if middle < last*2/5 || middle > last*3/5 {
		b.Fatalf("the middle of the slider is frame %d of %d", middle, last)
	}
	b.press("ArrowRight") // once, though the slider has the focus
	b.wantFrame(film, middle+1)

	b.openPage(film, 360, 740)
	b.want("document.documentElement.scrollWidth <= innerWidth", "true")
	b.want("slider.offsetWidth > 150", "true")
	b.click("next")
	b.wantFrame(film, 3)
}

func numbered(holds ...time.Duration) (film render.Film) {
	for k, hold := range holds {
		frame := lettered(fmt.Sprint("picture ", k)).Frames[0]
		frame.Text = fmt.Sprint("text ", k)
		frame.Told = fmt.Sprint("told ", k)
		frame.Hold = hold
		film.Frames = append(film.Frames, frame)
	}
	return film
}

func playToTheEnd(b *browser) {
	film := numbered(time.Millisecond, time.Hour, time.Millisecond, time.Millisecond)
	b.openPage(film, 1280, 720)
	b.press(" ")
	b.await("slider.value == 1")
	b.want("text.textContent + play.textContent", "told 1Pause")
	b.press(" ")
	b.wantFrame(film, 1)
	b.press("ArrowRight")
	b.click("play")
	b.await("play.textContent == 'Replay'")
	b.wantFrame(film, 3)
	b.press(" ")
	b.await("slider.value == 1")
}

func showMarkup(b *browser) {
	all := strings.Join(markup, " ")
	frame := lettered(markup...).Frames[0]
	frame.Text = all
	frame.Place = all
	film := render.Film{Title: all, Notes: []string{all}, Frames: []render.Frame{frame, frame}}
	b.openPage(film, 1280, 720)
	b.press("ArrowRight")
	b.wantFrame(film, 1)
	b.want("document.title", all+" · matscale")
	b.want("document.querySelector('footer span').textContent", all)
	b.want("document.querySelectorAll('script, img').length", "2")

	// The policy would stop markup even if some got in.
	b.eval("document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = true'}))")
	b.want("window.ran", "undefined")
}

func drawShapes(b *browser) {
	for _, film := range screens(b.T) {
		c := film.Frames[0].Cells
		path, _, _ := save(b.T, "a.svg", film)
		b.open(path, 8*c.W+16, 16*c.H+16, 2)
		wantShapes(b.T, decode(b.T, b.call("Page.captureScreenshot", object{}).Data), c)
	}
}

func animate(b *browser) {
	path, _, _ := save(b.T, "a.svg", numbered(time.Second, 2*time.Second, time.Second))
	b.open(path, 600, 100, 1)
	for moment, frame := range map[int]int{0: 0, 900: 0, 1100: 1, 2900: 1, 3100: 2, 3990: 2, 4100: 0} {
		b.eval(fmt.Sprintf("document.getAnimations().map(a => { a.pause(); a.currentTime = %d })", moment))
		b.want(`[...document.querySelectorAll('text')]
			.filter(run => getComputedStyle(run).visibility == 'visible').map(run => run.textContent)`,
			fmt.Sprint("picture ", frame))
	}
}
