package cli

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/pflag"
)

// parsed is a flag whose text a function turns into its type.
type parsed[T any] struct {
	into  *T
	parse func(string) (T, error)
	text  string
}

func (p *parsed[T]) String() string { return p.text }
func (p *parsed[T]) Type() string   { return "value" }

func (p *parsed[T]) Set(text string) (err error) {
	p.text = text
	*p.into, err = p.parse(text)
	return err
}

// flag defines a flag. A word of the usage in back quotes names its value, and
// preset is only shown: *into already holds the default.
func flag[T any](f *pflag.FlagSet, into *T, name, preset string, parse func(string) (T, error), usage string) {
	f.Var(&parsed[T]{into, parse, preset}, name, usage)
}

// listFlag defines a flag that may be repeated.
func listFlag[T any](f *pflag.FlagSet, into *[]T, name string, parse func(string) (T, error), usage string) {
	flag(f, into, name, "", func(text string) ([]T, error) {
		item, err := parse(text)
		return append(*into, item), err
	}, usage)
}

// duration takes a bare number as seconds.
func duration(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return 0, errors.New("it must be a time such as 500ms, 10s or 2m")
	}
	return d, nil
}
