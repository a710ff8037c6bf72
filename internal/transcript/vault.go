package transcript

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
)

// vault holds records of rows+cols numbers: the first ones in memory, and the rest in a file.
type vault struct {
	rows, cols int
	count      int
	memory     [][]byte
	file       *os.File
	closed     bool
}

const mostInMemory = 32 << 20 // bytes

func (v *vault) size() int { return 8 * (v.rows + v.cols) }

func (v *vault) add(rows, cols []float64) (err error) {
	switch {
	case v.closed:
		return os.ErrClosed
	case rows != nil && len(rows) != v.rows || len(cols) != v.cols:
		return fmt.Errorf("there are %d and %d factors, for %d rows and %d columns", len(rows), len(cols), v.rows,
			v.cols)
	}
	record := make([]byte, v.size())
	for k, value := range rows {
		binary.LittleEndian.PutUint64(record[8*k:], math.Float64bits(value))
	}
	for k, value := range cols {
		binary.LittleEndian.PutUint64(record[8*(v.rows+k):], math.Float64bits(value))
	}
	if v.count*v.size() < mostInMemory {
		v.memory = append(v.memory, record)
	} else if err := v.spill(record); err != nil {
		return fmt.Errorf("the steps cannot be kept in a temporary file: %w", err)
	}
	v.count++
	return nil
}

func (v *vault) spill(record []byte) (err error) {
	if v.file == nil {
		if v.file, err = os.CreateTemp("", "matscale-run-"); err != nil {
			return err
		}
		_ = os.Remove(v.file.Name()) // so that nothing is left even after a crash; Windows refuses until close
	}
	_, err = v.file.WriteAt(record, v.offset(v.count))
	return err
}

func (v *vault) offset(step int) int64 { return int64(step-len(v.memory)) * int64(v.size()) }

func (v *vault) get(step int) (rows, cols []float64, err error) {
	var record []byte
	if step < len(v.memory) {
		record = v.memory[step]
	} else {
		record = make([]byte, v.size())
		if _, err := v.file.ReadAt(record, v.offset(step)); err != nil {
			return nil, nil, err
		}
	}
	values := make([]float64, v.rows+v.cols)
	for k := range values {
		values[k] = math.Float64frombits(binary.LittleEndian.Uint64(record[8*k:]))
	}
	return values[:v.rows:v.rows], values[v.rows:], nil
}

func (v *vault) close() error {
	if v.closed || v.file == nil {
		v.closed = true
		return nil
	}
	v.closed = true
	err := v.file.Close()
	if failed := os.Remove(v.file.Name()); !errors.Is(failed, os.ErrNotExist) {
		err = errors.Join(err, failed)
	}
	return err
}
