;;;; Usage: sbcl --script chipz.lisp FILE.gz...
;;;;
;;;; Decodes each file with chipz, which checks its CRC, and fails on some legal repeats where the distances start.
(require :asdf)
(asdf:load-system :chipz)

(defun decodes-p (path)
  (handler-case
      (with-open-file (file path :element-type '(unsigned-byte 8))
        (chipz:decompress nil 'chipz:gzip file))
    (error (problem)
      (format *error-output* "~a: ~a~%" path problem))))

(let* ((paths (rest sb-ext:*posix-argv*))
       (decoded (count-if #'decodes-p paths)))
  (format t "chipz: ~d of ~d streams decoded~%" decoded (length paths))
  (uiop:quit (if (and paths (= decoded (length paths))) 0 1)))
