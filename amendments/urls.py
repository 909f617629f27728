from django.urls import URLPattern, include, path

from amendments.models import Motion
from amendments.views import amendments, changes, compare, details, drafting, jobs, marking, records, workflow

of_one_amendment: list[URLPattern] = [
    path("", amendments.overview, name="amendment"),
    path("redline/", amendments.redline, name="amendment-redline"),
    path("activity/", amendments.activity, name="amendment-activity"),
    path("details/", details.describe, name="describe"),
    path("discard/", details.discard, name="discard"),
    path("reverse/", details.reverse, name="reverse"),
    path("copy/", details.copy, name="copy-amendment"),
    path("submit/", workflow.submit_for_review, name="submit"),
    path("review/", workflow.review, name="review"),
    path("review/ticks/", marking.tick, name="tick"),
    path("checks/acknowledge/", marking.acknowledge_warnings, name="acknowledge"),
    path("postpone/", workflow.propose, {"aim": Motion.Aim.POSTPONE}, name="postpone"),
    path("withdraw/", workflow.propose, {"aim": Motion.Aim.WITHDRAW}, name="withdraw"),
    path("take-back/", workflow.propose, {"aim": Motion.Aim.TAKE_BACK}, name="take-back"),
    path("motions/<int:pk>/", workflow.decide, name="decide"),
    path("conflicts/", changes.conflicts, name="conflicts"),
    path("comments/<int:pk>/resolve/", changes.resolve_remark, name="resolve-comment"),
    path("changes/<kind:kind>/<key>/", changes.change, name="change"),
    path("changes/<kind:kind>/<key>/drop/", changes.drop, name="drop-change"),
    path("changes/<kind:kind>/<key>/resolve/", changes.resolve, name="resolve-conflict"),
    path("edit/<kind:kind>/", drafting.draft_records, name="draft-records"),
    path("edit/<kind:kind>/<key>/", drafting.edit_record, name="edit-record"),
    path("add/<kind:kind>/", drafting.edit_record, name="add-record"),
    path("edit-many/<kind:kind>/", drafting.edit_many, name="edit-many"),
]

urlpatterns = [
    path("records/", records.parameters, name="parameters"),
    path("records/<kind:kind>/", records.records, name="records"),
    path("records/<kind:kind>/<key>/", records.record, name="record"),
    path("jobs/", jobs.job_list, name="jobs"),
    path("jobs/<int:pk>/", jobs.job_detail, name="job"),
    path("jobs/<int:pk>/retry/", jobs.retry_job, name="retry-job"),
    path("compare/", compare.compare, name="compare"),
    path("amendments/", amendments.amendment_list, name="amendments"),
    path("amendments/new/", details.start, name="start-amendment"),
    path("amendments/<reference>/", include(of_one_amendment)),
]
