package cli

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/tour"
)

// rendered runs render, and returns the file that the last word names.
func rendered(t *testing.T, args string, phrases ...string) string {
	t.Helper()
	matscale(t, "render "+args, "", exitDone, phrases...)
	content, err := os.ReadFile(args[strings.LastIndex(args, " ")+1:])
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestRenderChoosesTheMoment(t *testing.T) {
	inFolder(t, "never.csv", "1,0\n1,0\n", "odd.csv", ",<b>,]]>\n</script>,1,2\n\"a&\x1b[1m\",3,4\n")
	for args, want := range map[string]string{
		"":                              "[converged]",
		"--at 0":                        ">step 0<",
		"--break step=9 --break step=7": ">step 7<",
		"--break step=0":                ">step 0<",
		"--break step=7 --at 12":        ">step 12<",
		"--break truncate --present":    "Truncation",
		"--theme light --size 60x20":    `width="496" height="336" fill="#ffffff"`,
		"never.csv":                     "5 Diagnosis",
		"never.csv --pane gradient":     "5 Diagnosis",
		"odd.csv":                       ">&lt;/script&gt;<",
		"--animate --break step=9 --break step=7": `id="f1"`,
	} {
		if svg := rendered(t, args+" -o a.svg"); !strings.Contains(svg, want) {
			t.Errorf("render %s lacks %q", args, want)
		}
	}
	rendered(t, "--at 99999 -o a.png", "ends at step")
	rendered(t, "never.csv -o a.html", "No solver can start")
	if page := rendered(t, "odd.csv -o a.html"); strings.Count(page, "</script>") != 2 ||
		strings.Contains(page, "\x1b") {
		t.Error("a label got into the page as more than text")
	}
}

func TestRenderDrawsEveryPaneAlikeEachTime(t *testing.T) {
	inFolder(t)
	for _, pane := range panes.Names() {
		args := "sample:table --pane " + pane + " -o a.svg"
		svg := rendered(t, args)
		if strings.Contains(svg, "Dashboard") || strings.Contains(svg, "NaN") || strings.Contains(svg, "ing…") {
			t.Errorf("%s is not alone, or not finished:\n%s", pane, svg)
		}
		timed := slices.Contains([]string{"curves", "standings", "growth", "laws"}, pane)
		if !timed && rendered(t, args) != svg {
			t.Errorf("%s differs from one time to the next", pane)
		}
	}
}

func TestRenderRefusesWithoutWriting(t *testing.T) {
	inFolder(t, "in.svg", "1,2\n3,4\n")
	for args, phrase := range map[string]string{
		"":                                  "-o picture.svg",
		"missing.csv -o a.pdf":              ".svg, .png or .html",
		"in.svg -o in.svg":                  "never overwritten",
		"--size 1920x1080 -o a.png":         "not pixels",
		"--pane nothing -o a.png":           "heatmap",
		"--break step=99999 -o a.svg":       "without meeting",
		"--animate -o a.svg":                "each --break",
		"--animate --break cut -o a.png":    "an .svg",
		"--lesson 1 -o a.svg":               ".html",
		"--lesson 1 --algo ras -o a.html":   "no --algo",
		"--lesson 1 sample:table -o a.html": "no INPUT",
		"--lesson 999 -o a.html":            "999",
	} {
		matscale(t, "render "+args, "", exitUsage, phrase)
	}
	if files, _ := os.ReadDir("."); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestEveryLessonsPageIsSmallAndSelfContained(t *testing.T) {
	inFolder(t)
	outside := regexp.MustCompile(`\b(src|href)=|url\(|@import`)
	names, _ := tour.Contents()
	for _, name := range append(names, "all") {
		page := rendered(t, "--theme light --lesson "+name+" -o a.html")
		if len(page) > 2_000_000 || outside.MatchString(page) || !strings.Contains(page, "page 1 of") {
			t.Errorf("lesson %s takes %d bytes, and refers to %q", name, len(page), outside.FindString(page))
		}
	}
}

func TestRenderReplaysALessonsFileAndSparesIt(t *testing.T) {
	source := matscale(t, "tour by-hand --source", "", exitDone).stdout
	inFolder(t, "mine.html", source+"\nMy own </script> words.\n")
	matscale(t, "render --lesson mine.html -o mine.html", "", exitUsage, "never overwritten")
	if page := rendered(t, "--lesson mine.html -o a.html"); !strings.Contains(page,
		`My own \u003c/script\u003e words.`) {
		t.Error("the page lacks the lesson's last sentence")
	}
}
