function [words, said] = over_pipes(action, words, options)
% The transport over named pipes, for Octave on a POSIX system. See bridge.m and pipes.py.
  persistent pid folder to from requests no_hang

  switch action
    case 'exchange'
      % A script's `fclose all` closes the pipes, and its own files may then take their numbers.
      try
        if strcmp(fopen(to), requests) && ~waitpid(pid, no_hang)
          fwrite(to, words, 'double');
          words = 0;
        end
      catch
      end
      if words(1)  % They are closed, or the process has died, or the words are sparse.
        to = open_pipe(to, requests, 'w');
        from = open_pipe(from, [folder '/replies'], 'r');
        if to < 0 || from < 0 || waitpid(pid, no_hang)
          words = -2;
          return
        end
        fwrite(to, full(words), 'double');
      end
      fflush(to);
    case 'start'
      mlock();
      [folder, said, to, from, no_hang] = deal('', '', -1, -1, WNOHANG());
      words_after = [words(2:end), {sprintf('%d', getpid())}, options];
      [input, output, pid] = popen2(words{1}, words_after, true);
      fclose(input);
      folder = announced_folder(output);
      fclose(output);
      requests = [folder '/requests'];
      words = ~isempty(folder);
      return
    case 'stop'
      if ~isempty(pid)
        stop(pid, folder, to, from);
        pid = [];
      end
      return
  end

  % One read takes most answers whole. The block's last word counts any that are still to come.
  [words, received] = fread(from, 128, 'double');
  if received < 128
    words = -2;
  elseif words(128)
    [rest, received] = fread(from, words(128), 'double');
    if received < words(128)
      words = -2;
    else
      words = [words(1:127); rest];
    end
  end
end

function folder = announced_folder(output)
% Python's start-up files may print lines of their own first.
  lead = 'naglike pipes ';
  line = '';
  while ~feof(output) && ~strncmp(line, lead, numel(lead))
    line = read_line(output);
  end
  folder = '';
  if strncmp(line, lead, numel(lead))
    folder = line(numel(lead) + 1:end);
  end
end

function line = read_line(fid)
% fgetl would wait to see the character after the line's end.
  line = fread(fid, 1, '*char');
  while ~feof(fid) && line(end) ~= newline()
    line = [line, fread(fid, 1, '*char')]; %#ok<AGROW>
  end
  line = line(1:end - 1);
end

function stop(pid, folder, to, from)
  if waitpid(pid, WNOHANG()) == 0
    signals = SIG();
    if isempty(folder)
      kill(pid, signals.TERM);  % On TERM it removes any pipes that it has made.
    else
      kill(pid, signals.KILL);
    end
    waitpid(pid);
  end
  if ~isempty(folder)
    close_pipe(to, [folder '/requests']);
    close_pipe(from, [folder '/replies']);
    [~] = rmdir(folder);
  end
end

function answer = is_open(fid, pipe)
  answer = fid >= 0 && strcmp(fopen(fid), pipe);
end

function fid = open_pipe(fid, pipe, mode)
% Opening one end waits for the other, which would be for ever if the process had died.
  if is_open(fid, pipe)
    return
  end
  fid = -1;
  both_ends = fopen(pipe, 'r+');
  if both_ends >= 0
    fid = fopen(pipe, mode);
    fclose(both_ends);
  end
end

function close_pipe(fid, pipe)
  if is_open(fid, pipe)
    fclose(fid);
  end
  [~] = unlink(pipe);
end
