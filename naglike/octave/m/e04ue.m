function varargout = e04ue(varargin)
% E04UE  Set an option of e04uf or e04uc.
%
%   [lwsav, iwsav, rwsav, inform] = e04ue(str, lwsav, iwsav, rwsav)
%
% str is such as 'Major Iteration Limit = 100'. An invalid option warns and gives inform 5.
%
% See also e04wb, e04ud.
  varargout = set_option('e04ue', varargin);
end
