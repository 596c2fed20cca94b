function values = bridge(action, words, held)
% The Python process, over either transport; server.py is the other end.
%
%   values = bridge('ask', words, held)   send a request, starting any process needed, and act on
%                                         the answer, which may refer to the values in held
%   bridge('stop')                        end the process
%   bridge('settle')                      end it if an answer is overdue
%
% A transport has the actions start, exchange, receive and stop. What it receives is an answer, or
% -1 while the process is at work, or -2 once it has died.
%
% Each statement on the way of an ordinary answer shows in the cost of a callback.
  persistent transport recipes settings in_step

  switch action
    case 'ask'
      if in_step
        in_step = 0;  % Ctrl-C leaves it so.
      else
        mlock();  % `clear all` must not forget the process, which may be in mid-solve.
        bridge('stop');
        transport = choose_transport();
        start(transport, settings);
      end
      words = transport('exchange', words);
      if words(1)
        if words(1) < 0
          guard = onCleanup(@() bridge('settle'));
          words = wait_for_answer(transport, words);
        end
        notices = read_notices(words);
        for k = 1:2:numel(notices)
          switch notices{k}
            case 'recipe'
              recipes{words(2)} = feval(str2func(notices{k + 1}));
            case 'settings'
              settings = notices{k + 1};
          end
        end
        in_step = 1;
        announce(notices);
      end
      in_step = 1;
      values = recipes{words(2)}(words, held);
    case 'settle'
      if ~in_step
        bridge('stop');
      end
    case 'stop'
      in_step = 0;
      if ~isempty(transport)
        transport('stop');
      end
  end
end

function transport = choose_transport()
  choice = lower(getenv('NAGLIKE_TRANSPORT'));
  has_pipes = in_octave() && ~ispc();
  if has_pipes && any(strcmp(choice, {'', 'pipes'}))
    transport = @over_pipes;
  elseif any(strcmp(choice, {'', 'java'}))
    transport = @over_java;
  else
    error('naglike:badTransport', ['NAGLIKE_TRANSPORT is "%s", but must be java or, in Octave ' ...
          'on a POSIX system, pipes.'], choice);
  end
end

function start(transport, settings)
  python = find_python();
  options = {'matlab'};
  if in_octave()
    options = {'octave'};
    atexit('naglike_stop', false);
    atexit('naglike_stop');
  end
  if ~isempty(settings)
    options{end + 1} = settings;
  end
  % -P keeps any .py file in the current folder from hiding a module.
  [has_started, said] = transport('start', {python, '-P', '-m', 'naglike.octave'}, options);
  if ~has_started
    transport('stop');
    error('naglike:noPython', ['Could not start naglike with "%s". Set the environment ' ...
          'variable NAGLIKE_PYTHON to a Python that has naglike installed.%s'], python, said);
  end
end

function words = wait_for_answer(transport, words)
  while words(1) == -1
    words = transport('receive');
  end
  if words(1) == -2
    error('naglike:childDied', ...
          'naglike''s Python process ended unexpectedly. The next call starts a new one.');
  end
end

function notices = read_notices(words)
% Each one's kind, and then its content.
  notices = {};
  if words(1)
    count = words(words(1));
    lengths = words(words(1) + (1:count))';
    notices = mat2cell(char(words(words(1) + count + (1:sum(lengths)))'), 1, lengths);
  end
end

function announce(notices)
  for k = 1:2:numel(notices)
    [kind, text] = notices{k:k + 1};
    switch kind
      case {'recipe', 'settings'}
      case 'stdout'
        fprintf('%s', text);
      case 'stderr'
        fprintf(2, '%s', text);
      case 'warning'
        warning('NAG:warning', '%s', text);
      otherwise
        error(kind, '%s', text);
    end
  end
end
