function reply = transport(action, payload, work)
% The Python child process and the pipes to it; channel.py is the other end.
% Only this file uses syntax that is Octave's alone.
%
%   reply = transport('exchange', words)        send a frame and read one, starting any child needed
%   reply = transport('finally', words, work)   call work() and, however it ends, send a frame
%   transport('remember', settings)             keep text to give to the next child
%   transport('stop')                           end the child
  persistent child = [];
  persistent settings = '';

  switch action
    case 'exchange'
      if isempty(child)
        mlock();  % `clear all` must not forget the child, which may be in mid-solve.
        atexit('naglike_stop', false);
        atexit('naglike_stop');
        child = start(settings);
      end
      reply = [];
      unwind_protect
        child = send(child, payload);
        reply = receive(child);
      unwind_protect_cleanup
        if isempty(reply)  % After Ctrl-C, or the child's death, the pipes are out of step.
          transport('stop');
        end
      end_unwind_protect
      if isempty(reply)
        error('naglike:childDied', ...
              'naglike''s Python process ended unexpectedly. The next call starts a new one.');
      end
    case 'finally'
      unwind_protect  % onCleanup would swallow a Ctrl-C that came while it ran.
        reply = work();
      unwind_protect_cleanup
        if ~isempty(child)
          child = send(child, payload);
        end
      end_unwind_protect
    case 'remember'
      settings = payload;
    case 'stop'
      if ~isempty(child)
        [stopping, child] = deal(child, []);
        stop(stopping);
      end
  end
end

function child = start(settings)
  python = find_python();
  % -P keeps any .py file in the current folder from hiding a module.
  options = {'-P', '-m', 'naglike.octave', sprintf('%d', getpid()), settings};
  [folder, pid] = deal('', []);
  unwind_protect  % A Ctrl-C during popen2 takes effect as soon as it returns.
    [input, output, pid] = popen2(python, options, true);
    folder = announced_folder(output);
  unwind_protect_cleanup
    if ~isempty(pid)
      fclose(input);
      fclose(output);
    end
    if ~isempty(pid) && isempty(folder)
      kill(pid, SIG().TERM);  % On TERM it removes any pipes that it has made.
      waitpid(pid);
    end
  end_unwind_protect
  if isempty(folder)
    error('naglike:noPython', ['Could not start naglike with "%s". Set the environment ' ...
          'variable NAGLIKE_PYTHON to a Python that has naglike installed.'], python);
  end
  child = struct('pid', pid, 'folder', folder, 'to', -1, 'from', -1, ...
                 'requests', [folder '/requests'], 'replies', [folder '/replies']);
end

function folder = announced_folder(output)
% Python's start-up files may print lines of their own first.
  lead = 'naglike pipes ';
  do
    line = read_line(output);
  until feof(output) || strncmp(line, lead, numel(lead))
  folder = line(numel(lead) + 1:end);
end

function line = read_line(fid)
% fgetl would wait to see the character after the line's end.
  line = '';
  do
    line = [line, fread(fid, 1, '*char')];
  until feof(fid) || line(end) == "\n"
  line = line(1:end - 1);
end

function child = send(child, words)
  % A script's `fclose all` closes the pipes, and its own files may then take their numbers.
  if ~is_open(child.to, child.requests)
    child.to = open_pipe(child.requests, 'w');
  end
  if ~is_open(child.from, child.replies)
    child.from = open_pipe(child.replies, 'r');
  end
  if is_running(child) && child.to >= 0
    fwrite(child.to, [numel(words); words], 'double');
    fflush(child.to);
  end
end

function words = receive(child)
% Empty if the child has died. A frame of no words only says that it is still at work.
  count = [];
  if child.to >= 0 && child.from >= 0
    do
      count = fread(child.from, 1, 'double');
    until isempty(count) || count > 0
  end
  words = [];
  if count
    [words, received] = fread(child.from, count, 'double');
    if received < count
      words = [];
    end
  end
end

function stop(child)
  if is_running(child)
    kill(child.pid, SIG().KILL);
    waitpid(child.pid);
  end
  close_pipe(child.to, child.requests);
  close_pipe(child.from, child.replies);
  [~] = rmdir(child.folder);
end

function answer = is_running(child)
  answer = waitpid(child.pid, WNOHANG()) == 0;
end

function answer = is_open(fid, pipe)
  answer = fid >= 0 && strcmp(fopen(fid), pipe);
end

function fid = open_pipe(pipe, mode)
% Opening one end waits for the other, which would be for ever if the child had died.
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
