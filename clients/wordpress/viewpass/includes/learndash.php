<?php
/**
 * All that the plugin asks of LearnDash. Its functions differ by version, so one that is missing has no say.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Post;

defined( 'ABSPATH' ) || exit;

const METERED_KINDS   = array(
	'sfwd-lessons' => 'lesson',
	'sfwd-topic'   => 'topic',
);
const CATALOGUE_KINDS = METERED_KINDS + array( 'sfwd-courses' => 'course' );
const GROUP_TYPE      = 'groups';

/**
 * Calls a function of LearnDash's.
 *
 * @param mixed $otherwise    The answer if there is no such function.
 * @param mixed ...$arguments Its arguments.
 * @return mixed
 */
function learndash( string $name, $otherwise, ...$arguments ) {
	return function_exists( $name ) ? $name( ...$arguments ) : $otherwise;
}

function is_sample( WP_Post $post ): bool {
	return (bool) learndash( 'learndash_is_sample', false, $post );
}

function course_of( WP_Post $post ): int {
	return 'sfwd-courses' === $post->post_type ? $post->ID : (int) learndash( 'learndash_get_course_id', 0, $post->ID );
}

/** A topic's lesson, or a lesson's course. */
function parent_of( WP_Post $post ): int {
	if ( 'sfwd-courses' === $post->post_type ) {
		return 0;
	}
	$lesson_id = 'sfwd-topic' === $post->post_type ? (int) learndash( 'learndash_get_lesson_id', 0, $post->ID, course_of( $post ) ) : 0;
	return $lesson_id ? $lesson_id : course_of( $post );
}

/**
 * The groups that a user is in.
 *
 * @return string[]
 */
function groups_of( int $user_id ): array {
	return array_map( 'strval', (array) learndash( 'learndash_get_users_group_ids', array(), $user_id, true ) );
}

/**
 * A group's leaders.
 *
 * @return string[]
 */
function leaders_of( int $group_id ): array {
	return array_map( 'strval', (array) learndash( 'learndash_get_groups_administrator_ids', array(), $group_id, true ) );
}

function is_dripped( WP_Post $post, int $user_id, int $course_id ): bool {
	$step_ids = 'sfwd-topic' === $post->post_type ? array_diff( array( $post->ID, parent_of( $post ) ), array( 0, $course_id ) ) : array( $post->ID );
	return (bool) array_filter( $step_ids, fn( int $id ): bool => (int) learndash( 'ld_lesson_access_from', 0, $id, $user_id, $course_id ) > time() );
}

function is_out_of_order( WP_Post $post, int $user_id, int $course_id ): bool {
	if ( ! learndash( 'learndash_lesson_progression_enabled', false, $course_id )
		|| learndash( 'learndash_user_progress_is_step_complete', false, $user_id, $course_id, $post->ID ) ) {
		return false;
	}
	$waiting = (int) learndash( 'learndash_user_progress_get_previous_incomplete_step', 0, $user_id, $course_id, $post->ID );
	return ! apply_filters( 'learndash_previous_step_completed', in_array( $waiting, array( 0, $post->ID ), true ), $post->ID, $user_id );
}

/** Whether WordPress and LearnDash would show this step. A view is not spent on a page that shows their refusal instead. */
function is_offered( WP_Post $post, int $user_id ): bool {
	$course_id = course_of( $post );
	$in_turn   = fn(): bool => learndash( 'learndash_is_course_prerequities_completed', true, $course_id, $user_id )
		&& learndash( 'learndash_check_user_course_points_access', true, $course_id, $user_id )
		&& ! is_dripped( $post, $user_id, $course_id )
		&& ! is_out_of_order( $post, $user_id, $course_id );
	$offered   = ! post_password_required( $post )
		&& learndash( 'sfwd_lms_has_access', true, $post->ID, $user_id )
		&& ( learndash( 'learndash_can_user_bypass', false, $user_id, 'learndash_course_progression' ) || $in_turn() );
	return (bool) apply_filters( 'viewpass_is_offered', $offered, $post, $user_id );
}
