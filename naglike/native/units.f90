! Input and output through gfortran's run-time library, whose units are the program's own.
! Each function returns an iostat, and with a positive one its cause in message.
module naglike_units
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_new_line
  implicit none
  private

  integer, parameter :: message_length = 256

contains

  integer(c_int) function naglike_open(unit, path, length, mode, message) result(status) bind(c)
    integer(c_int), value :: unit, length, mode
    character(kind=c_char), intent(in) :: path(length)
    character(kind=c_char), intent(out) :: message(message_length)
    character(message_length) :: cause

    cause = ''
    select case (mode)
    case (0)
      open (unit, file=joined(path), status='old', action='read', position='rewind', &
            iostat=status, iomsg=cause)
    case (1)
      open (unit, file=joined(path), position='rewind', iostat=status, iomsg=cause)
      ! This empties the file. status='replace' would fail if the unit already had it.
      if (status == 0) call truncate(unit)
    case default
      open (unit, file=joined(path), position='append', iostat=status, iomsg=cause)
    end select
    message = transfer(cause, message)
  end function

  ! A terminal or a pipe cannot be truncated, and need not be.
  subroutine truncate(unit)
    integer, intent(in) :: unit
    integer :: bytes, ignored

    inquire (unit, size=bytes)
    if (bytes <= 0) return
    endfile (unit, iostat=ignored)
    rewind (unit, iostat=ignored)
  end subroutine

  integer(c_int) function naglike_close(unit, message) result(status) bind(c)
    integer(c_int), value :: unit
    character(kind=c_char), intent(out) :: message(message_length)
    character(message_length) :: cause

    cause = ''
    close (unit, iostat=status, iomsg=cause)
    message = transfer(cause, message)
  end function

  ! One record, padded with blanks.
  integer(c_int) function naglike_read(unit, line, length, message) result(status) bind(c)
    integer(c_int), value :: unit, length
    character(kind=c_char), intent(out) :: line(length), message(message_length)
    character(message_length) :: cause
    character(length) :: record
    character(20) :: default_file
    logical :: is_there

    ! A unit that is not open stands for fort.N, which READ would create if it were missing.
    write (default_file, '(a, i0)') 'fort.', unit
    inquire (unit, opened=is_there, iostat=status)
    if (status /= 0 .or. .not. is_there) inquire (file=default_file, exist=is_there)
    status = 1
    record = ''
    cause = 'the program has not opened it'
    if (is_there) read (unit, '(a)', iostat=status, iomsg=cause) record
    line = transfer(record, line)
    message = transfer(cause, message)
  end function

  ! Each line of the text becomes a record. The flush keeps them in order with C's streams.
  integer(c_int) function naglike_write(unit, text, length, message) result(status) bind(c)
    integer(c_int), value :: unit, length
    character(kind=c_char), intent(in) :: text(length)
    character(kind=c_char), intent(out) :: message(message_length)
    character(message_length) :: cause
    integer :: first, last

    status = 0
    cause = ''
    first = 1
    do last = 1, length
      if (text(last) /= c_new_line) cycle
      write (unit, '(*(a))', iostat=status, iomsg=cause) text(first:last - 1)
      if (status /= 0) exit
      first = last + 1
    end do
    if (status == 0) flush (unit, iostat=status, iomsg=cause)
    message = transfer(cause, message)
  end function

  ! Returns once no statement is using standard output or standard error.
  subroutine naglike_await_console() bind(c)
    logical :: is_open

    inquire (6, opened=is_open)
    inquire (0, opened=is_open)
  end subroutine

  pure function joined(characters)
    character(kind=c_char), intent(in) :: characters(:)
    character(size(characters)) :: joined

    joined = transfer(characters, joined)
  end function

end module
