package tour

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/matscale/matscale/internal/words"
)

//go:embed lessons
var files embed.FS

// Lessons returns the built-in tour in order. A lesson keeps its number and its name in every release.
var Lessons = sync.OnceValue(func() (lessons []*Lesson) {
	paths, _ := fs.Glob(files, "lessons/*.md")
	for _, path := range paths {
		source, _ := files.ReadFile(path)
		l, err := Parse(path, string(source))
		if err != nil {
			panic(err) // the tests play every one
		}
		l.Name = nameOf(path)
		lessons = append(lessons, l)
	}
	return lessons
})

// Contents returns the names and titles of Lessons. Every command lists them, so it reads only their first lines.
func Contents() (names, titles []string) {
	paths, _ := fs.Glob(files, "lessons/*.md")
	for _, path := range paths {
		source, _ := files.ReadFile(path)
		first, _, _ := strings.Cut(string(source), "\n")
		names = append(names, nameOf(path))
		titles = append(titles, strings.TrimSpace(strings.TrimPrefix(first, "#")))
	}
	return names, titles
}

func nameOf(path string) string {
	_, name, _ := strings.Cut(strings.TrimSuffix(path, ".md"), "-")
	return name
}

// Find returns the number, from 1, of the built-in lesson with that name or number.
func Find(name string) (int, error) {
	var names []string
	for k, l := range Lessons() {
		if strings.EqualFold(name, l.Name) || name == strconv.Itoa(k+1) {
			return k + 1, nil
		}
		names = append(names, l.Name)
	}
	return 0, fmt.Errorf("unknown lesson %q; give a file, or choose 1 to %d, or %s",
		name, len(names), strings.Join(names, ", "))
}

// Open reads a lesson's file.
func Open(path string) (*Lesson, error) {
	source, err := readLimited(path, mostLessonBytes)
	if err == nil { // PowerShell's > writes UTF-16, with a mark
		source, _, err = transform.String(unicode.BOMOverride(transform.Nop), source)
	}
	if err != nil {
		return nil, err
	}
	return Parse(path, source)
}

// checkFile refuses a device or a pipe, which may never end.
func checkFile(path string, mostBytes int64) error {
	info, err := os.Stat(path)
	name := words.Printable(filepath.Clean(path))
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", name, cause.Err)
	}
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not an ordinary file", name)
	case info.Size() > mostBytes:
		return fmt.Errorf("%s is larger than the %d MB that a lesson allows", name, mostBytes>>20)
	}
	return nil
}
