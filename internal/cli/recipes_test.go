package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The recipes' files are the blocks that follow a sentence with their name.
func TestRecipesPrintWhatThePageShows(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	page := read("../../docs/recipes.md")
	files := []string{"bins.bed", read("testdata/hic/bins.bed"), "pixels.tsv", read("testdata/hic/pixels.tsv")}
	block := regexp.MustCompile("`([a-z.]+)`[^`\n]*:\n\n```(?:csv|text)\n([^`]+)")
	for _, file := range block.FindAllStringSubmatch(page, -1) {
		files = append(files, file[1], file[2])
	}
	inFolder(t, files...)

	commands := regexp.MustCompile("(?m)^\\$ matscale (.*)\n([^$`]*)").FindAllStringSubmatch(page, -1)
	for _, command := range commands {
		code := exitDone
		if strings.HasPrefix(command[2], "Not scalable") {
			code = exitNotScalable
		}
		matscale(t, command[1], "", code, strings.Split(command[2], "\n")...)
	}
	if len(commands) == 0 || len(commands) != strings.Count(page, "$ ") {
		t.Errorf("ran %d of the page's commands", len(commands))
	}
}
