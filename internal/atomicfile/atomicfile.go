// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/matscale/matscale/internal/words"
)

// Write gives write a buffered temporary file, and renames that to path
// only if all went well. An existing file keeps its mode, a symbolic link is
// followed, and a descriptor, a device or a pipe is written to directly.
func Write(path string, write func(io.Writer) error) error {
	err := replaceFile(path, write)
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // its path may be the temporary file's
	}
	return &writeError{path, err}
}

type writeError struct {
	path string
	err  error
}

func (e *writeError) Error() string { return words.Printable(e.path + ": " + e.err.Error()) }
func (e *writeError) Unwrap() error { return e.err }

func buffered(to io.Writer, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(to, 256<<10)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

func replaceFile(path string, write func(io.Writer) error) error {
	stream, err := openStream(path)
	if err != nil {
		return err
	}
	if stream != nil {
		return cmp.Or(buffered(stream, write), stream.Close())
	}
	// Opening it first refuses a read-only file, which a rename would replace.
	old, err := os.OpenFile(path, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return writeAndRename(followLinks(path), nil, write)
	}
	if err != nil {
		return err
	}
	info, err := old.Stat()
	if err = cmp.Or(err, old.Close()); err != nil {
		return err
	}
	return writeAndRename(followLinks(path), info, write)
}

// unfinished holds the names of the temporary files.
var unfinished sync.Map

// Abandon removes the temporary files of the writes under way, for a program that is about to exit.
func Abandon() {
	for name := range unfinished.Range {
		_ = os.Remove(name.(string)) // nothing more can be done for one that stays
	}
}

func writeAndRename(path string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666) // less the umask, which os.CreateTemp would ignore
	if old != nil {
		mode = old.Mode().Perm()
	}
	dir, _ := filepath.Split(path)
	name := dir + ".matscale-" + rand.Text() + ".tmp"
	unfinished.Store(name, true)
	defer unfinished.Delete(name)
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(mode) // some file systems have no modes
	}
	if err = cmp.Or(buffered(f, write), f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name())
	}
	return err
}
