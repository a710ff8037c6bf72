package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/matscale/matscale/internal/atomicfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func writeText(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, text)
		return errors.Join(writeErr, err)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	err := atomicfile.Write(path, writeText("new", io.ErrShortWrite))
	content, _ := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, io.ErrShortWrite) || string(content) != "old" || len(files) != 1 {
		t.Errorf("error %v, content %q, files %v", err, content, files)
	}
}

func TestWriteFollowsLinksAndKeepsTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and modes")
	}
	path := oldFile(t)
	link := filepath.Join(filepath.Dir(path), "link")
	must(t, os.Chmod(path, 0o660))
	must(t, os.Symlink("input", link))
	must(t, atomicfile.Write(link, writeText("new", nil)))
	content, _ := os.ReadFile(path)
	info, err := os.Stat(path)
	must(t, err)
	if string(content) != "new" || info.Mode() != 0o660 {
		t.Errorf("content %q, mode %v", content, info.Mode())
	}
}

func TestAbandonLeavesNoTemporaryFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be removed")
	}
	path := oldFile(t)
	err := atomicfile.Write(path, func(io.Writer) error {
		atomicfile.Abandon()
		if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
			t.Errorf("the folder holds %v", files)
		}
		return nil
	})
	if content, _ := os.ReadFile(path); err == nil || string(content) != "old" {
		t.Errorf("error %v, content %q", err, content)
	}
}
